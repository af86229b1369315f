// Decides whether a gesture sends the same messages without the page's scripts as with them.

import { memoize, memoizeAll } from "../../analysis/memo.ts";
import { isInBackground } from "../../analysis/messages/effects.ts";
import {
  isEvent,
  isFetch,
  type Message,
  request,
  sameHandler,
  valuesIn,
} from "../../analysis/messages/messages.ts";
import { decode, differences } from "../../analysis/messages/values.ts";
import { pageWithEdits } from "../../analysis/pages/edits.ts";
import { pathAndQuery } from "../../analysis/pages/test-page.ts";
import { wholePage } from "../../analysis/pages/whole-page.ts";
import { type AnalyzedStep, isEdit } from "../../analysis/steps.ts";
import { type Element, hasAttribute } from "../../html/tree.ts";
import { controlsOf, controlType, defaultButton, formOf, isControl } from "../../page/controls.ts";
import { textPairs } from "../../page/encode.ts";
import { formEntries } from "../../page/entries.ts";
import { closest } from "../../page/lookup.ts";
import type { Page } from "../../page/page.ts";
import { clickRequest, formRequest } from "../../page/request.ts";
import { TOKEN } from "../../recording/secrets/placeholders.ts";

/** The message that the gesture itself sent. A debounced change, or a blur, may come before it. */
function mainMessage({ sent }: AnalyzedStep): Message | undefined {
  const isAside = (each: Message) =>
    isFetch(each) || ["hook", "change", "blur", "focus"].some((type) => isEvent(each, type));
  return sent.find((each) => !isAside(each)) ?? sent[0];
}

/** The messages that scripts sent beside the gesture's own. */
export function sentByScripts(step: AnalyzedStep): Message[] {
  const isLive = step.sent.some((each) => each.kind === "event" && each.type !== "hook");
  if (isLive) return step.sent.filter((each) => isFetch(each) || isEvent(each, "hook"));
  return step.sent.filter((each) => isEdit(step) || each !== mainMessage(step));
}

/**
 * The values that a script put into hidden fields, which the test must set before the gesture.
 * Undefined if the gesture would still send something different.
 */
export function hiddenValuesFor(step: AnalyzedStep, element: Element, edits: AnalyzedStep[]) {
  const main = mainMessage(step);
  if (isEdit(step)) return isControl(element) ? {} : undefined;
  if (!main || !step.page) return {};
  const form = ownerOf(element);
  const names = differingNames(step, element, main, pageWithEdits(edits, wholePage(step.page)));
  const values = names?.map((name) => [name, valuesIn(main).get(name)] as const);
  const isSettable = ([name, value]: readonly [string, unknown]) =>
    controlsNamed(form ?? element, name)
      .map(controlType)
      .join() === "hidden" &&
    typeof value === "string" &&
    !value.includes(TOKEN);
  return values?.every(isSettable)
    ? (Object.fromEntries(values) as Record<string, string>)
    : undefined;
}

/** The params that would differ without scripts. Undefined if the handler would differ too. */
function differingNames(
  step: AnalyzedStep,
  element: Element,
  main: Message,
  page: Page,
): string[] | undefined {
  const form = ownerOf(element);
  const button = step.type === "click" ? element : form && defaultButton(form);
  const boundBy = (...names: string[]) =>
    closest(element, (each) => names.some((name) => hasAttribute(each, name)));

  if (main.kind === "event") {
    if (main.type === "hook") return undefined;
    if (main.type === "click" || (main.type === "submit" && !form))
      return boundBy("phx-click") && [];
    if (main.type !== "submit" || !form)
      return step.type === "press" ? [] : boundBy("phx-click", `phx-${main.type}`) && [];
    // The driver enters what was typed and the server renders the rest, so only hidden fields differ.
    const isTyped = (name: string) =>
      controlsNamed(form, name).some((each) => controlType(each) !== "hidden");
    return differences(valuesSent(page, form, button), main.values).filter(
      (name) => main.values.has(name) && !isTyped(name),
    );
  }

  if (main.kind === "patch" || !main.recorded) return boundBy("data-phx-link", "phx-click") && [];
  const commands = boundBy("phx-click")?.attribs["phx-click"];
  if (commands?.includes(JSON.stringify(pathAndQuery(main.url)))) return [];
  const own = step.type === "press" ? undefined : requestOf(page, button, form);
  // A script that fetches a link's target and stays on the page does not do what the link does.
  const stays = isFetch(main) && isInBackground(step, main);
  if (!own || stays || !sameHandler(own, main)) return undefined;
  // A form whose fields the recorder could not read gives nothing to compare.
  if (!isFetch(main) && main.method !== "GET" && !main.recorded.params) return [];
  const isEmptyFile = (field: Element) =>
    controlType(field) === "file" && page.fields.files(field).length === 0;
  return differences(own.values, main.values).filter((name) => {
    const value = main.values.get(name);
    if (value === undefined) return !(form && controlsNamed(form, name).some(isEmptyFile));
    // A form in another encoding than UTF-8 was recorded as bytes that cannot be compared.
    return !String(value).includes("\ufffd");
  });
}

export const ownerOf = memoize((element: Element) =>
  isControl(element) ? formOf(element) : undefined,
);

const requestOf = memoizeAll((page: Page, button?: Element, form?: Element) => {
  const asked = button ? clickRequest(page, button) : form && formRequest(page, form);
  return (
    asked && request(asked.method, new URL(asked.url), asked.body && textPairs(asked.body.entries))
  );
});

const valuesSent = memoizeAll((page: Page, form: Element, button?: Element) =>
  decode(textPairs(formEntries(page, form, button))),
);

const controlsNamed = memoizeAll((form: Element, name: string): Element[] =>
  controlsOf(form).filter(({ attribs }) => attribs.name === name),
);
