import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { serializeRecording } from "../../src/recording/file.ts";
import type { Recording } from "../../src/recording/format.ts";
import type { Offer } from "../../src/repair/steps/offer.ts";
import { IconButton } from "../shared/components/icon-button.tsx";
import type { ProjectTest } from "./hooks/use-test.ts";

interface Props {
  offer?: Offer;
  /** The step that has failed. */
  index?: number;
  test?: ProjectTest;
  onEdit(edited: Recording): void;
  /** Opens the page that was seen beside the recorded one. Absent while they are open. */
  onCompare?(): void;
}

/** Offers repairs for a failed step. Accepting one also updates the saved test. */
export function RepairOffer(props: Props): JSX.Element | null {
  const { offer, index, test, onEdit, onCompare } = props;
  const [outcome, setOutcome] = useState<string>();
  const number = (index ?? 0) + 1;
  useEffect(() => void (index !== undefined && setOutcome(undefined)), [index]);

  async function accept(repaired: Recording): Promise<void> {
    onEdit(repaired);
    const done = `Step ${number} is repaired.`;
    setOutcome(done);
    const saved =
      test && (await updateSaved(test, repaired).catch(({ message }) => `Not saved. ${message}`));
    if (saved) setOutcome(`${done} ${saved}`);
  }

  if (!offer && !outcome) return null;
  return (
    <div class="notice repair-offer" id="repair-offer" role="status">
      <p>{offer ? `Step ${number}: ${offer.message}` : outcome}</p>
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

/** A test that has never been saved stays unsaved. */
async function updateSaved({ link, request }: ProjectTest, recording: Recording) {
  const repaired = { ...request(), recording: serializeRecording(recording) };
  const plan = await link.call("planSave", repaired);
  const saved =
    plan.kind === "update" ? await link.call("save", { ...repaired, planId: plan.id }) : plan;
  if (saved.kind === "refused") return `Not saved. ${saved.reason}`;
  return saved.kind === "update" ? `Saved in ${saved.path}:${saved.line}.` : undefined;
}
