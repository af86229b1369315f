// Proposals for a recorded step whose element is no longer on the page as it was.
import { type Element, rootOf } from "../../html/tree.ts";
import type { SeenPage } from "../../project/results.ts";
import type { Recording } from "../../recording/format.ts";
import { addressOf, elementAt } from "../../recording/pages/address.ts";
import { parseAs } from "../../recording/pages/parse.ts";
import { elementOf, treesOf } from "../../recording/pages/snapshot.ts";
import { describeElement, profileOf, roleOf } from "../profile.ts";
import { parsePage } from "../query.ts";
import { relocateElement } from "../relocate.ts";
import { isAsStrict } from "./compare.ts";
import type { FailedStep, Offer, Proposal } from "./offer.ts";
import { renamed } from "./renames.ts";
import { replan } from "./replan.ts";
import { sameElementIn } from "./same-element.ts";

const ENDINGS = {
  found: "has changed.",
  unsure: "is not on the page. Accept a suggestion only if it is the same control.",
  gone: "is gone, and nothing has taken its place. The app looks broken.",
};

/** Undefined if the element is unchanged, since the step then failed for another reason. */
export async function changedElement(failed: FailedStep): Promise<Offer | undefined> {
  const { recording, page: seen } = failed;
  const step = recording.steps[failed.step];
  if (!seen || !step || step.type === "visit") return undefined;
  const address = seen.kind === "view" ? step.target.viewNode : step.target.node;
  const html = recording.pages[step.before[seen.kind] ?? ""];
  const old = address && html !== undefined && elementAt(parseAs(seen.kind, html), address);
  const page = parsePage(seen);
  const tree = page?.view ?? page?.document;
  if (!old || !page || !tree || !roleOf(old)) return undefined;

  const same = sameElementIn(tree, old);
  const found = same ? ({ kind: "found", element: same } as const) : relocateElement(old, page);
  const elements =
    found.kind === "found" ? [found.element] : found.kind === "unsure" ? found.elements : [];
  const proposals: Proposal[] = [];
  for (const element of elements) {
    const inPlace = await renameInPlace(failed, old, element);
    const moved =
      inPlace?.isNewCode || same ? undefined : await onSeenPage(failed, seen, old, element);
    // Offer a new name even if the exported code is unchanged, since a replay may use the label.
    const hasNewName = profileOf(old).name !== profileOf(element).name;
    const proposal = moved ?? (inPlace?.isNewCode || hasNewName ? inPlace?.proposal : undefined);
    if (proposal) proposals.push({ ...proposal, node: addressOf(element) });
  }
  if (elements.length > 0 && proposals.length === 0) return undefined;
  return { message: `${describeElement(old)} ${ENDINGS[found.kind]}`, proposals };
}

async function renameInPlace(failed: FailedStep, old: Element, element: Element) {
  const found = renamed(failed, old, element);
  if (!found) return undefined;
  const { recording, cause, withNewIds } = found;
  const [before, now] = [await failed.exportOf(failed.recording), await failed.exportOf(recording)];
  // The rename misses an old name that was split over several text nodes.
  const isRenamed = nameAt(recording, failed) === profileOf(element).name;
  if (!isRenamed || !isAsStrict(now, { ...before, code: withNewIds(before.code) }))
    return undefined;
  return { proposal: { cause, recording }, isNewCode: now.code !== before.code };
}

function nameAt(recording: Recording, { step: index }: FailedStep): string | undefined {
  const step = recording.steps[index];
  if (!step || step.type === "visit") return undefined;
  const element = elementOf(treesOf(recording, step.before), step.target);
  return element && profileOf(element).name;
}

/** Plans the step again on the page that the test saw, for a control that moved or changed kind. */
async function onSeenPage(failed: FailedStep, seen: SeenPage, old: Element, element: Element) {
  const { recording, exportOf } = failed;
  const page = parsePage(seen);
  // A row id from the test's database would be mistaken for a recorded id.
  if (!page || profileOf(old).row?.attribs.id !== profileOf(element).row?.attribs.id)
    return undefined;
  // Later steps on this page also switch to the seen page, and their elements may be renamed too.
  const counterpartOf = (each: Element, isTarget: boolean) => {
    if (isTarget) return element;
    const other = relocateElement(each, page);
    return (
      sameElementIn(rootOf(element), each) ?? (other.kind === "found" ? other.element : undefined)
    );
  };
  const moved = { ...failed, page: seen, counterpartOf };
  const repaired = await replan(recording, await exportOf(recording), moved, exportOf);
  return repaired && { cause: causeOf(old, element), recording: repaired };
}

function causeOf(old: Element, now: Element): string {
  const names = [old, now].map((each) => JSON.stringify(profileOf(each).name));
  return names[0] === names[1] ? `Use ${describeElement(now)}` : names.join(" → ");
}
