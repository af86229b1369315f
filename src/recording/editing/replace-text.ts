import { textContent } from "../../html/text.ts";
import type { Recording, Snapshot, Step } from "../format.ts";
import { pageKeys } from "../pages/keys.ts";
import { escapeHtml, rewriteHtml } from "../pages/rewrite-html.ts";
import { treesOf } from "../pages/snapshot.ts";
import { spellings } from "../secrets/rules.ts";

/**
 * Shows `now` where the pages after a step showed the `old` text that it typed, so that assertions
 * and rows found by their text follow an edit. Text that was there before it was typed stays.
 */
export function withTextReplaced(
  recording: Recording,
  index: number,
  old: string,
  now: string,
): Recording {
  const typed = recording.steps[index];
  if (typed?.type !== "fill" || old.trim() === "" || old === now) return recording;
  const pattern = spellings(old);
  const { page, view = page } = treesOf(recording, typed.before);
  if (textContent(view).search(pattern) >= 0) return recording;
  const pages = { ...recording.pages };
  const keys = new Map<string | undefined, string | undefined>([[undefined, undefined]]);

  const rewritten = (key: string | undefined): string | undefined => {
    if (keys.has(key)) return keys.get(key);
    const source = recording.pages[key ?? ""] ?? "";
    const html =
      source.search(pattern) < 0
        ? source
        : rewriteHtml(source, {
            text: (text) => text.replace(pattern, () => escapeHtml(now)),
            attribute: ({ name: tag }, name, value) =>
              tag === "input" && name === "value" && value === old ? now : value,
          });
    const changed = html === source ? key : hashOf(html);
    if (changed) pages[changed] = html;
    keys.set(key, changed);
    return changed;
  };
  const snapshot = (one: Snapshot): Snapshot => ({
    ...one,
    page: rewritten(one.page),
    view: rewritten(one.view),
  });

  const steps = recording.steps.map((step, at): Step => {
    if (at < index || pageKeys([step]).every((key) => rewritten(key) === key)) return step;
    const { after, late } = step.effect;
    const effect = {
      ...step.effect,
      after: after && snapshot(after),
      late: late && { ...late, first: snapshot(late.first) },
    };
    if (step.type === "visit" || at === index) return { ...step, effect };
    return { ...step, before: snapshot(step.before), effect };
  });
  return { ...recording, steps, pages };
}

/** A key for a page. Web Crypto would do, were it not asynchronous. */
function hashOf(html: string): string {
  let hash = 0;
  for (let at = 0; at < html.length; at++)
    hash = (hash * 131 + html.charCodeAt(at)) % 35184372088777;
  return hash.toString(16).padStart(12, "0");
}
