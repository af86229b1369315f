import { changedElement } from "./changed-element.ts";
import { changedText } from "./changed-text.ts";
import { movedPage } from "./moved-page.ts";
import type { FailedStep, Offer } from "./offer.ts";

/** `hasActed` says that the step itself worked, and so that one of its assertions has failed. */
export async function offerFor(failed: FailedStep, hasActed: boolean): Promise<Offer | undefined> {
  // A step that changes little leaves a page that is as close to the one before it.
  const element = async () => (hasActed ? undefined : changedElement(failed));
  return (await movedPage(failed)) ?? (await element()) ?? changedText(failed);
}
