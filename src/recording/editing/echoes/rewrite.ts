import type { Recording, Snapshot, Step } from "../../format.ts";
import { pageKeys } from "../../pages/keys.ts";
import { escapeHtml } from "../../pages/rewrite-html.ts";
import type { FillStep } from "../field-values.ts";
import { type Echoes, findEchoes } from "./find.ts";
import type { Range } from "./occurrences.ts";

// Echoes are found once, at a value's first edit, and then kept on its step. Half-typed text such as
// "G", or an empty value, could not be found again.

/** The echoes stored on the step, or else the result of a new search. */
export function echoesOf(recording: Recording, index: number, step: FillStep): Echoes {
  const kept = Object.entries(step.echoes ?? {}).filter(([key]) => key in recording.pages);
  const source = sourceOf(step.value);
  // The stored ranges are stale if a page was edited in the file.
  const isIntact = kept.every(([key, ranges]) =>
    ranges.every((range) => recording.pages[key]?.slice(...range) === source),
  );
  return step.echoes && isIntact
    ? Object.fromEntries(kept)
    : findEchoes(recording, index, step.value);
}

/** Writes `value` over the echoes of the step at `index`, and stores their new ranges on it. */
export function withEchoesRewritten(
  recording: Recording,
  index: number,
  echoes: Echoes,
  value: string,
): Recording {
  const source = sourceOf(value);
  const pages = { ...recording.pages };
  const newKeys = new Map<string | undefined, string>();
  for (const [key, ranges] of Object.entries(echoes)) {
    const html = replaceRanges(recording.pages[key] ?? "", ranges, source);
    // Hash the old key too: two pages may become identical but have different echoes.
    const newKey = hashOf(key + html);
    newKeys.set(key, newKey);
    pages[newKey] = html;
  }

  /** Shifts a step's echo ranges by the change in length of the text before them. */
  function moved(kept: Echoes, isOwn: boolean): Echoes {
    const entries = Object.entries(kept).map(([key, ranges]) => {
      const changed = echoes[key] ?? [];
      let [passed, growth] = [0, 0];
      const shifted = ranges.map(([start, end]): Range => {
        for (let next = changed[passed]; next && next[0] < start; next = changed[++passed])
          growth += source.length - (next[1] - next[0]);
        return [start + growth, isOwn ? start + growth + source.length : end + growth];
      });
      return [newKeys.get(key) ?? key, shifted];
    });
    return Object.fromEntries(entries);
  }

  const steps = recording.steps.map((each, at): Step => {
    const step = withPageKeys(each, newKeys);
    if (step.type !== "fill") return step;
    if (at === index) return { ...step, echoes: moved(echoes, true) };
    return step.echoes ? { ...step, echoes: moved(step.echoes, false) } : step;
  });
  return { ...recording, steps, pages };
}

export function replaceRanges(html: string, ranges: Range[], text: string): string {
  const starts = [0, ...ranges.map(([, end]) => end)];
  return starts.map((start, at) => html.slice(start, ranges[at]?.[0])).join(text);
}

/** Escapes the value for HTML text and for single- or double-quoted attributes. */
function sourceOf(value: string): string {
  return escapeHtml(value).replaceAll("'", "&#39;");
}

function withPageKeys(step: Step, newKeys: Map<string | undefined, string>): Step {
  if (!pageKeys([step]).some((key) => newKeys.has(key))) return step;
  const renamed = (snapshot: Snapshot): Snapshot => ({
    ...snapshot,
    page: newKeys.get(snapshot.page) ?? snapshot.page,
    view: newKeys.get(snapshot.view) ?? snapshot.view,
  });
  const { after, late } = step.effect;
  const effect = {
    ...step.effect,
    after: after && renamed(after),
    late: late && { ...late, first: renamed(late.first) },
  };
  return step.type === "visit"
    ? { ...step, effect }
    : { ...step, before: renamed(step.before), effect };
}

/** A key for a page. Web Crypto is asynchronous, so it cannot be used here. */
function hashOf(text: string): string {
  let hash = 0;
  for (let at = 0; at < text.length; at++)
    hash = (hash * 131 + text.charCodeAt(at)) % 35184372088777;
  return hash.toString(16).padStart(12, "0");
}
