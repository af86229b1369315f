import { useEffect, useState } from "preact/hooks";
import { exportRecording } from "../../../src/export/index.ts";
import { closerSide } from "../../../src/extension/project/seen-page.ts";
import type { SeenPage } from "../../../src/project/results.ts";
import type { Recording } from "../../../src/recording/format.ts";
import type { Offer } from "../../../src/repair/steps/offer.ts";
import { offerFor } from "../../../src/repair/steps/proposals.ts";
import type { ReplayState } from "../../replay/use-replay.ts";
import { exportOptions } from "../../shared/export-options.ts";
import { useSettings } from "../../shared/hooks/use-settings.ts";

export interface SeenFailure {
  step?: number;
  page?: SeenPage;
}

/** The step at which a replay has failed, and the page that it was left on. */
export function replayFailure(state: ReplayState | undefined): SeenFailure | undefined {
  if (!state?.evidence || !state.run.failed) return undefined;
  const { steps, pages } = state.evidence;
  const { recording, passed, performed } = state.run;
  const step = recording.steps[passed];
  const last = steps.findLast((each) => each?.effect.after)?.effect.after;
  const isInLayout = performed === passed && step?.type !== "visit" && !step?.target.viewNode;
  const kind = last?.view && !isInLayout ? "view" : "page";
  const html = pages[last?.[kind] ?? ""];
  return { step: passed, page: html === undefined ? undefined : { kind, html } };
}

/** The repairs for a failed step, once they have been worked out. */
export function useRepairOffer(recording: Recording, failure?: SeenFailure): Offer | undefined {
  const [settings] = useSettings();
  const [offer, setOffer] = useState<Offer>();
  const { step: index = -1, page } = failure ?? {};

  useEffect(() => {
    let isCurrent = true;
    setOffer(undefined);
    const step = recording.steps[index];
    if (!step) return;
    const options = exportOptions(settings);
    const failed = {
      recording,
      step: index,
      page,
      key: crypto.randomUUID().replaceAll("-", "").slice(0, 16),
      facts: options.project,
      exportOf: async (each: Recording) => exportRecording(each, options),
    };
    const hasActed = !!page && closerSide(recording, step, page) === "after";
    void offerFor(failed, hasActed).then((found) => isCurrent && setOffer(found));
    return () => {
      isCurrent = false;
    };
  }, [recording, index, page?.html, settings.project?.facts]);

  return offer;
}
