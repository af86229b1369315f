import { useContext, useMemo } from "preact/hooks";
import { type ExportResult, exportRecording } from "../../../src/export/index.ts";
import type { Link } from "../../../src/link/client.ts";
import type { TestRequest } from "../../../src/link/protocol.ts";
import { serializeRecording } from "../../../src/recording/file.ts";
import type { Recording } from "../../../src/recording/format.ts";
import { exportOptions, targetOf } from "../../shared/export-options.ts";
import { useSettings } from "../../shared/hooks/use-settings.ts";
import { ProjectContext } from "../with-project.tsx";

/** The recording's test, in the project that can save and run it. */
export interface ProjectTest {
  link: Link;
  target?: string;
  /** Changes with the code and with the steps' lines in it. A result holds for one version. */
  version: string;
  /** `recording` and `choices` are the user's inputs. The code also depends on project facts. */
  recording: Recording;
  choices: string;
  versionOf(recording: Recording): string;
  request(): TestRequest;
}

/** Undefined if no project is connected, or there is no test to give it. */
export function useTest(
  recording: Recording,
  recordingId: string | undefined,
  exported: ExportResult | undefined,
): ProjectTest | undefined {
  const { link, status } = useContext(ProjectContext);
  const [settings] = useSettings();
  const version = useMemo(() => link && exported && versionOf(link, exported), [link, exported]);
  const isTest = targetOf(settings).language !== "json";
  if (!link || !status || !version || !recordingId || !isTest) return undefined;

  const all = exportOptions(settings);
  const { target, module, testCase, async, assertions, testIdAttribute } = all;
  const options = { target, module, testCase, async, assertions, testIdAttribute };
  return {
    link,
    target,
    version,
    recording,
    choices: JSON.stringify([link.project.root, options]),
    versionOf: (other) => versionOf(link, exportRecording(other, { ...all, suggestFor: [] })),
    request: () => ({ recording: serializeRecording(recording), recordingId, options }),
  };
}

function versionOf({ project }: Link, { code, steps }: ExportResult): string {
  return JSON.stringify([project.root, code, steps.map(({ lines }) => lines)]);
}
