// A step has worked, but the page no longer has a text that its assertions expect.
import { flashesIn, textRunsNotIn } from "../../analysis/pages/content.ts";
import type { Element } from "../../html/tree.ts";
import type { Recording } from "../../recording/format.ts";
import { addressOf } from "../../recording/pages/address.ts";
import { rewriteHtml } from "../../recording/pages/rewrite-html.ts";
import { errorOn, nearest } from "../assertions.ts";
import { parsePage } from "../query.ts";
import { differsOnlyIn, mayAssert } from "./compare.ts";
import type { FailedStep, Offer } from "./offer.ts";
import { replaceText, rewriteSteps } from "./rewrite-steps.ts";

export async function changedText(failed: FailedStep): Promise<Offer | undefined> {
  const { recording, page: seen, exportOf } = failed;
  const html =
    seen && recording.pages[recording.steps[failed.step]?.effect.after?.[seen.kind] ?? ""];
  const [was, page] = [html && parsePage({ ...seen, html }), seen && parsePage(seen)];
  if (!was || !page) return undefined;
  const error = errorOn(page);
  if (error && !errorOn(was)) return { message: `${error} The app looks broken.`, proposals: [] };

  const exported = await exportOf(recording);
  const added = textRunsNotIn(page.root, was.root);
  for (const { text: old } of textRunsNotIn(was.root, page.root)) {
    if (!mayAssert(exported, failed.step, old)) continue;
    const now =
      flashInPlaceOf(old, was.root, page.root) ??
      nearest(
        old,
        added.map(({ text }) => text),
      );
    const found = added.find(({ text }) => text === now);
    if (!found) continue;
    const repaired = withText(failed, old, found.text);
    if (!differsOnlyIn(await exportOf(repaired), exported, [old, found.text])) continue;
    const [from, to] = [old, found.text].map((text) => JSON.stringify(text));
    return {
      message: `The test expects ${from}, but the page says ${to}. That may be a bug.`,
      proposals: [{ cause: "the new text", recording: repaired, node: addressOf(found.element) }],
    };
  }
  return undefined;
}

/** A flash may be reworded altogether. */
function flashInPlaceOf(text: string, was: Element, now: Element): string | undefined {
  const old = flashesIn(was).find((flash) => flash.text === text)?.element;
  return old && flashesIn(now).find(({ element }) => element.attribs.id === old.attribs.id)?.text;
}

/** Replaces the text from the failed step's effect on. Earlier, it may have been a link's text. */
function withText(failed: FailedStep, old: string, now: string): Recording {
  const text = (source: string) => replaceText(source, old, now);
  return rewriteSteps(failed.recording, failed.key, {
    from: failed.step,
    page: (html) => rewriteHtml(html, { text, attribute: (_element, _name, value) => value }),
    value: (value, key) => (key === "expected" && value === old ? now : value),
  });
}
