// Proposals for a recorded step whose element is no longer on the page.
import type { ExportResult } from "../../export/index.ts";
import type { Element } from "../../html/tree.ts";
import type { SeenPage } from "../../project/results.ts";
import type { Recording } from "../../recording/format.ts";
import { elementAt } from "../../recording/pages/address.ts";
import { parseAs } from "../../recording/pages/parse.ts";
import { describeElement, profileOf, roleOf } from "../profile.ts";
import { parsePage } from "../query.ts";
import { relocateElement } from "../relocate.ts";
import { replan } from "./replan.ts";
import { sameElementIn } from "./same-element.ts";

export interface Proposal {
  /** Such as `"Save Product" → "Save"`. */
  cause: string;
  recording: Recording;
}

export interface Offer {
  /** "unsure" leaves the choice to the person. With "gone" there are no proposals. */
  kind: "found" | "unsure" | "gone";
  /** The element as it was recorded, in words. */
  old: string;
  proposals: Proposal[];
}

/** Nothing if the element is still there, since the step has then failed for another reason. */
export async function offerFor(
  recording: Recording,
  seen: { step: number; page: SeenPage; key: string },
  exportOf: (recording: Recording) => Promise<ExportResult>,
): Promise<Offer | undefined> {
  const step = recording.steps[seen.step];
  if (!step || step.type === "visit") return undefined;
  const { kind } = seen.page;
  const address = kind === "view" ? step.target.viewNode : step.target.node;
  const html = recording.pages[step.before[kind] ?? ""];
  const old = address && html !== undefined && elementAt(parseAs(kind, html), address);
  const page = parsePage(seen.page);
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
    const repaired = await replan(recording, exported, { ...seen, counterpartOf }, exportOf);
    if (repaired) proposals.push({ cause: causeOf(old, element), recording: repaired });
  }
  if (elements.length > 0 && proposals.length === 0) return undefined;
  return { kind: found.kind, old: describeElement(old), proposals };
}

function causeOf(old: Element, now: Element): string {
  const names = [old, now].map((each) => JSON.stringify(profileOf(each).name));
  return names[0] === names[1] ? `Use ${describeElement(now)}` : names.join(" → ");
}
