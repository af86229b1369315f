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

/** Parses a failed test's page. A LiveView is shown inside the recorded page, for its styles. */
export function seenTrees({ kind, html }: SeenPage, recorded?: Trees): Trees {
  const around = kind === "view" && recorded?.page;
  if (!around || !queryAll(around, "[data-phx-main]")[0]) return { page: parseAs("page", html) };
  return { page: around, view: parseAs("view", html) };
}

/** Whether a step failed before or after its action, by which recorded page's words are closer. */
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
