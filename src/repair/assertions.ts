// Repairs a failed assertion. A new expected text needs the user's consent, since it may be a bug.
import { flashesIn, isErrorFlash, plainText, textRunsIn } from "../analysis/pages/content.ts";
import { allElements, select } from "../analysis/pages/select.ts";
import type { TestPage } from "../analysis/pages/test-page.ts";
import { renamedIn } from "./locators.ts";
import { optionsIn } from "./query.ts";
import { followRenames } from "./rewrite.ts";
import { changeOf, literalFor, optionAt, rewriteLiteral, type TestSource } from "./source.ts";
import { overlap, termsOf } from "./terms.ts";
import type { Argument, Diagnosis, TracedCall } from "./trace.ts";

/** The least word overlap between the old and new text, unless both are in the same element. */
const ALIKE = 0.3;
/** The score of an id with the same words, such as `product_form` for `product-form`. */
const SAME_NAME = 0.95;

/** For `assert_has`, `has_element?` and `element`. */
export function failedCheck(source: TestSource, call: TracedCall, page: TestPage) {
  const site = source.sites[call.site];
  const [selector, second] = call.args;
  const given = typeof second === "string" ? second : optionsIn(call).text;
  const text = typeof given === "string" ? given : undefined;
  if (!site || typeof selector !== "string") return undefined;
  const whole = [...call.scopes.map((each) => each.selector), selector].join(" ");
  const matches = select(page.root, whole);

  if (matches.length > 0) {
    if (!text || matches.some((each) => plainText(each).includes(text))) return undefined;
    const arg = typeof second === "string" ? site.args[1] : optionAt(site.args, "text")?.value;
    const texts = matches.flatMap((each) => textRunsIn(each).map((run) => run.text));
    const flash = flashesIn(page.root).find(({ element }) => matches.includes(element));
    const only = flash?.text ?? (texts.length === 1 ? texts[0] : undefined);
    return changedText(source, arg, text, only ?? nearest(text, texts));
  }

  // The text is as expected, and only an id around it has changed.
  const holders = allElements(page.root).filter((each) => plainText(each).includes(text ?? ""));
  for (const element of holders) {
    const inner = renamedIn(whole, element, page.root);
    if (!inner || !select(page.root, inner.selector).includes(element)) continue;
    const own = renamedIn(selector, element, page.root);
    const old = own ? selector : (call.scopes.at(-1)?.selector ?? "");
    const arg = own ? site.args[0] : source.sites[call.scopes.at(-1)?.site ?? -1]?.args[0];
    const [literal, now] = [literalFor(source, arg, old), renamedIn(old, element, page.root)];
    const edit = literal && now && rewriteLiteral(literal, old, now.selector);
    if (!edit) continue;
    const edits = [edit, ...followRenames(source, whole, element, page, site)];
    const repair = { cause: changeOf(source, edit), edits };
    if (inner.renames.every(({ score }) => score >= SAME_NAME))
      return { kind: "repair", repair } satisfies Diagnosis;
    const message = `Nothing matches ${selector}, which an assertion expects.`;
    return {
      kind: "question",
      message,
      choices: [repair],
      aboutAssertion: true,
    } satisfies Diagnosis;
  }
  return undefined;
}

/** For `assert html =~ expected`. */
export function missingText(source: TestSource, line: number, expected: string, page: TestPage) {
  const literal = source.literals.find(
    (each) =>
      Math.abs(each.line - line) < 8 && each.line >= line && each.parts.join("") === expected,
  );
  const texts = textRunsIn(page.root).map(({ text }) => text);
  // The page is compared as HTML, where these are escaped.
  const plain = texts.filter((text) => !/[<>&"']/.test(text));
  return literal && changedText(source, literal, expected, nearest(expected, plain));
}

export function nearest(text: string, texts: string[]): string | undefined {
  const score = (each: string) => overlap(termsOf(text), termsOf(each));
  return texts.filter((each) => score(each) >= ALIKE).sort((a, b) => score(b) - score(a))[0];
}

function changedText(
  source: TestSource,
  arg: Argument | undefined,
  old: string,
  now?: string,
): Diagnosis | undefined {
  if (!now) return undefined;
  const message = `The test expects ${JSON.stringify(old)}, but the page says ${JSON.stringify(now)}.`;
  const edit = arg?.kind === "text" && rewriteLiteral(arg, old, now);
  if (!edit) return { kind: "broken", message };
  const choices = [{ cause: changeOf(source, edit), edits: [edit] }];
  return { kind: "question", message, choices, aboutAssertion: true };
}

/** A message about the page's error flash, if it has one. It means that the app itself failed. */
export function errorOn(page: TestPage): string | undefined {
  const flash = flashesIn(page.root).find(isErrorFlash);
  return flash && `The page shows the error ${JSON.stringify(flash.text)}.`;
}
