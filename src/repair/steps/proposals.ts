import { titleOf } from "../../export/names.ts";
import { changedElement } from "./changed-element.ts";
import { changedText } from "./changed-text.ts";
import { movedPage } from "./moved-page.ts";
import type { FailedStep, Offer } from "./offer.ts";

/** `hasActed` says that the step itself worked, and so that one of its assertions has failed. */
export async function offerFor(failed: FailedStep, hasActed: boolean): Promise<Offer | undefined> {
  const offer =
    (await movedPage(failed)) ??
    (hasActed ? undefined : await changedElement(failed)) ??
    // A step that changes little leaves a page that is as close to the one before it.
    (await changedText(failed));
  // A test with no title is named after its button or its path, and must keep that name.
  const title = titleOf(failed.recording);
  for (const proposal of offer?.proposals ?? []) {
    if (titleOf(proposal.recording) !== title)
      proposal.recording = { ...proposal.recording, title };
  }
  return offer;
}
