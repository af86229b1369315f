import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { exportRecording } from "../../src/export/index.ts";
import { closerSide } from "../../src/extension/project/seen-page.ts";
import type { SeenPage } from "../../src/project/results.ts";
import { serializeRecording } from "../../src/recording/file.ts";
import type { Recording } from "../../src/recording/format.ts";
import { type Offer, offerFor } from "../../src/repair/steps/proposals.ts";
import type { ReplayState } from "../replay/use-replay.ts";
import { IconButton } from "../shared/components/icon-button.tsx";
import { exportOptions } from "../shared/export-options.ts";
import { useSettings } from "../shared/hooks/use-settings.ts";
import type { ProjectTest } from "./hooks/use-test.ts";

export interface SeenFailure {
  step?: number;
  page?: SeenPage;
}

/** The page on which a replay could not make its next step. */
export function replayFailure(state: ReplayState | undefined): SeenFailure | undefined {
  if (!state?.evidence || !state.run.failed || state.run.performed > state.run.passed)
    return undefined;
  const { steps, pages } = state.evidence;
  const step = state.run.recording.steps[state.run.passed];
  const kind = step?.type !== "visit" && step?.target.viewNode ? "view" : "page";
  const html = pages[steps.findLast((each) => each?.effect.after)?.effect.after?.[kind] ?? ""];
  return html === undefined ? undefined : { step: state.run.passed, page: { kind, html } };
}

interface Props {
  recording: Recording;
  failure?: SeenFailure;
  test?: ProjectTest;
  onEdit(edited: Recording): void;
  /** Opens the page that was seen beside the recorded one. Absent while they are open. */
  onCompare?(): void;
}

/** Offers the element that a failed step meant. Accepting it also updates the saved test. */
export function RepairOffer({
  recording,
  failure,
  test,
  onEdit,
  onCompare,
}: Props): JSX.Element | null {
  const [settings] = useSettings();
  const [offer, setOffer] = useState<Offer>();
  const [outcome, setOutcome] = useState<string>();
  const { step: index = -1, page } = failure ?? {};

  useEffect(() => {
    let isCurrent = true;
    setOffer(undefined);
    const step = recording.steps[index];
    // On the page after it, the step itself has worked, and one of its assertions has failed.
    if (!step || !page || closerSide(recording, step, page) === "after") return;
    setOutcome(undefined);
    const exportOf = async (each: Recording) => exportRecording(each, exportOptions(settings));
    const seen = { step: index, page, key: crypto.randomUUID().replaceAll("-", "").slice(0, 16) };
    void offerFor(recording, seen, exportOf).then((found) => isCurrent && setOffer(found));
    return () => {
      isCurrent = false;
    };
  }, [recording, index, page?.html]);

  async function accept(repaired: Recording): Promise<void> {
    onEdit(repaired);
    const done = `Step ${index + 1} is repaired.`;
    setOutcome(done);
    const saved =
      test && (await updateSaved(test, repaired).catch(({ message }) => `Not saved. ${message}`));
    if (saved) setOutcome(`${done} ${saved}`);
  }

  if (!offer && !outcome) return null;
  return (
    <div class="notice repair-offer" id="repair-offer" role="status">
      <p>{offer ? textOf(offer, index) : outcome}</p>
      {offer?.proposals.map(({ cause, recording }) => (
        <button
          key={cause}
          type="button"
          class="primary accept-repair"
          onClick={() => accept(recording)}
        >
          Accept: {cause}
        </button>
      ))}
      {offer && onCompare && (
        <button type="button" id="compare-pages" onClick={onCompare}>
          Compare the pages
        </button>
      )}
      {!offer && <IconButton icon="close" label="Close" onClick={() => setOutcome(undefined)} />}
    </div>
  );
}

function textOf({ kind, old }: Offer, index: number): string {
  const rest = {
    found: "has changed.",
    unsure: "is not on the page. Accept another only if it is the same one.",
    gone: "is gone, and nothing has taken its place. The app looks broken.",
  };
  return `Step ${index + 1}: ${old} ${rest[kind]}`;
}

/** A test that has never been saved stays unsaved. */
async function updateSaved({ link, request }: ProjectTest, recording: Recording) {
  const repaired = { ...request(), recording: serializeRecording(recording) };
  const plan = await link.call("planSave", repaired);
  const saved =
    plan.kind === "update" ? await link.call("save", { ...repaired, planId: plan.id }) : plan;
  if (saved.kind === "refused") return `Not saved. ${saved.reason}`;
  return saved.kind === "update" ? `Saved in ${saved.path}:${saved.line}.` : undefined;
}
