import { queryAll } from "../../html/query.ts";
import { descendants } from "../../html/tree.ts";
import type { SeenPage } from "../../project/results.ts";
import type { Recording, Snapshot, Step } from "../../recording/format.ts";
import { parseAs } from "../../recording/pages/parse.ts";
import { type Trees, treesOf } from "../../recording/pages/snapshot.ts";

export type Side = "before" | "after";

export function snapshotAt(step: Step, side: Side): Snapshot | undefined {
  if (side === "after") return step.effect.after;
  return step.type === "visit" ? undefined : step.before;
}

/** A LiveView's container is shown in the recorded page around it, which has the styles. */
export function seenTrees({ kind, html }: SeenPage, recorded?: Trees): Trees {
  const around = kind === "view" && recorded?.page;
  if (!around || !queryAll(around, "[data-phx-main]")[0]) return { page: parseAs("page", html) };
  return { page: around, view: parseAs("view", html) };
}

/** A step fails at its action or at an assertion after it. The seen page's words tell which. */
export function closerSide(recording: Recording, step: Step, seen: SeenPage): Side {
  const distance = (side: Side) => {
    const snapshot = snapshotAt(step, side);
    if (!snapshot?.page) return Number.POSITIVE_INFINITY;
    const recorded = treesOf(recording, snapshot);
    const [one, other] = [wordsIn(recorded), wordsIn(seenTrees(seen, recorded))];
    return 2 * new Set([...one, ...other]).size - one.size - other.size;
  };
  return distance("before") <= distance("after") ? "before" : "after";
}

function wordsIn({ page, view }: Trees): Set<string> {
  const texts = [...descendants(view ?? page)].map((node) => ("data" in node ? node.data : ""));
  return new Set(texts.join(" ").split(/\s+/));
}
