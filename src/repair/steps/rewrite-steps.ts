import { collapseWhitespace, textContent } from "../../html/text.ts";
import { withSteps } from "../../recording/editing/edit.ts";
import type { Recording, Step, StepTarget } from "../../recording/format.ts";
import { parseAs } from "../../recording/pages/parse.ts";
import { escapeHtml } from "../../recording/pages/rewrite-html.ts";

interface Rewriter {
  /** Rewriting starts at this step's effect. */
  from?: number;
  page(html: string): string;
  /** Rewrites any other string in a step. `key` is its field's name. */
  value?(value: string, key: string): string;
  target?(target: StepTarget): StepTarget;
}

/** Replaces a text node's HTML source with `now`, if its text is `old`. */
export function replaceText(source: string, old: string, now: string): string {
  const decoded = source.includes("&") ? textContent(parseAs("view", source)) : source;
  if (collapseWhitespace(decoded) !== old) return source;
  return source.replace(/\S(.*\S)?/s, () => escapeHtml(now));
}

/** A stored page never changes, so each that is rewritten gets a key that begins with `key`. */
export function rewriteSteps(
  recording: Recording,
  key: string,
  { from = -1, page, value, target }: Rewriter,
): Recording {
  const pages = { ...recording.pages };
  const keys = new Map<string, string>();
  const keyFor = (old: string) => {
    if (keys.has(old)) return keys.get(old);
    const html = page(pages[old] ?? "");
    const own = html === pages[old] ? old : `${key}${keys.size}`;
    pages[own] = html;
    return keys.set(old, own).get(old);
  };
  const rewritten = (name: string, old: unknown) => {
    if (target && old instanceof Object && "selectors" in old) return target(old as StepTarget);
    if (typeof old !== "string") return old;
    const isPage = (name === "page" || name === "view") && Object.hasOwn(recording.pages, old);
    return isPage ? keyFor(old) : (value?.(old, name) ?? old);
  };
  const steps = recording.steps.map((step, index): Step => {
    if (index < from) return step;
    const copy = JSON.parse(JSON.stringify(step, rewritten));
    return index === from && "before" in step ? { ...copy, before: step.before } : copy;
  });
  return withSteps({ ...recording, pages }, steps);
}
