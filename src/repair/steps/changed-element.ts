// Proposals for a recorded step whose element is no longer on the page.
import type { Element } from "../../html/tree.ts";
import { addressOf, elementAt } from "../../recording/pages/address.ts";
import { parseAs } from "../../recording/pages/parse.ts";
import { describeElement, profileOf, roleOf } from "../profile.ts";
import { parsePage } from "../query.ts";
import { relocateElement } from "../relocate.ts";
import type { FailedStep, Offer, Proposal } from "./offer.ts";
import { replan } from "./replan.ts";
import { sameElementIn } from "./same-element.ts";

const ENDINGS = {
  found: "has changed.",
  unsure: "is not on the page. Accept another only if it is the same one.",
  gone: "is gone, and nothing has taken its place. The app looks broken.",
};

/** Nothing if the element is still there, since the step has then failed for another reason. */
export async function changedElement(failed: FailedStep): Promise<Offer | undefined> {
  const { recording, page: seen, exportOf } = failed;
  const step = recording.steps[failed.step];
  if (!seen || !step || step.type === "visit") return undefined;
  const address = seen.kind === "view" ? step.target.viewNode : step.target.node;
  const html = recording.pages[step.before[seen.kind] ?? ""];
  const old = address && html !== undefined && elementAt(parseAs(seen.kind, html), address);
  const page = parsePage(seen);
  const tree = page?.view ?? page?.document;
  if (!old || !page || !tree || !roleOf(old) || sameElementIn(tree, old)) return undefined;

  const found = relocateElement(old, page);
  const elements =
    found.kind === "found" ? [found.element] : found.kind === "unsure" ? found.elements : [];
  const exported = await exportOf(recording);
  const proposals: Proposal[] = [];
  for (const element of elements) {
    // The later steps on this page move along, and may have been renamed as well.
    const counterpartOf = (each: Element, isTarget: boolean) => {
      if (isTarget) return element;
      const other = relocateElement(each, page);
      return sameElementIn(tree, each) ?? (other.kind === "found" ? other.element : undefined);
    };
    const moved = { ...failed, page: seen, counterpartOf };
    const repaired = await replan(recording, exported, moved, exportOf);
    if (repaired)
      proposals.push({
        cause: causeOf(old, element),
        recording: repaired,
        node: addressOf(element),
      });
  }
  if (elements.length > 0 && proposals.length === 0) return undefined;
  return { message: `${describeElement(old)} ${ENDINGS[found.kind]}`, proposals };
}

function causeOf(old: Element, now: Element): string {
  const names = [old, now].map((each) => JSON.stringify(profileOf(each).name));
  return names[0] === names[1] ? `Use ${describeElement(now)}` : names.join(" → ");
}
