import { titleOf } from "../../export/names.ts";
import { changedElement } from "./changed-element.ts";
import { changedText } from "./changed-text.ts";
import { movedPage } from "./moved-page.ts";
import type { FailedStep, Offer } from "./offer.ts";

/** `hasActed` means that the step's action worked, so one of its assertions failed. */
export async function offerFor(failed: FailedStep, hasActed: boolean): Promise<Offer | undefined> {
  const offer =
    (await movedPage(failed)) ??
    (hasActed ? undefined : await changedElement(failed)) ??
    // Try this even without `hasActed`, which can be wrong for a step that barely changes the page.
    (await changedText(failed));
  // A test with no title is named after its button or its path, and must keep that name.
  const title = titleOf(failed.recording);
  for (const proposal of offer?.proposals ?? []) {
    if (titleOf(proposal.recording) !== title)
      proposal.recording = { ...proposal.recording, title };
  }
  return offer;
}
