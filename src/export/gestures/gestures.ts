import { memoize } from "../../analysis/memo.ts";
import { lettersAndDigits } from "../../analysis/outcomes/stable-text.ts";
import { targetElementOf, wholePage } from "../../analysis/pages/whole-page.ts";
import type { AnalyzedGesture } from "../../analysis/steps.ts";
import { sampleFor } from "../../analysis/uploads.ts";
import type { Element } from "../../html/tree.ts";
import { type Finder, locate } from "../../libraries/finder.ts";
import type { Role } from "../../locators/locator.ts";
import { isButton, isLink, optionsOf, optionText } from "../../page/controls.ts";
import { optionValue } from "../../page/fields.ts";
import { findOption, onlyMatch } from "../../page/find.ts";
import type { PlanContext } from "../../plan/context.ts";
import { typingOf } from "../../plan/waits.ts";
import { chordOf } from "../../recording/describe.ts";
import type { GestureStep, Step, StepTarget } from "../../recording/format.ts";
import { elementAt } from "../../recording/pages/address.ts";
import { namer } from "../../recording/pages/snapshot.ts";
import { isMasked } from "../../recording/secrets/placeholders.ts";
import type { ClickData, GestureCall } from "./calls.ts";

/** The call that does what the person did. Undefined if the library cannot find the element. */
export function gestureFor<Query>(
  step: AnalyzedGesture,
  context: PlanContext,
  finder: Finder<Query>,
  mayUseDom: boolean,
): GestureCall<Query> | undefined {
  const { scripts, frames } = context.can;
  const element = targetElementOf(step);
  const find = (role: Role, subject = step) => queryFor(role, subject, context, finder, mayUseDom);
  const findOther = (target: StepTarget) => {
    const { view } = step.page ?? {};
    const element = view && target.viewNode ? elementAt(view, target.viewNode) : undefined;
    return find("element", { ...step, target, element, selector: undefined });
  };
  const on = <const Rest>(role: Role, rest: Rest) => {
    const query = find(role);
    return query === undefined ? undefined : { query, ...rest };
  };

  const link = element ? isLink(element) : step.target.tag === "a";
  const button = element ? isButton(element) : step.target.tag === "button";
  const click = (more: ClickData) => {
    const options = { answer: answerFor(step, scripts), ...more };
    if (link) return on("link", { verb: "clickLink", options });
    if (button) return on("button", { verb: "clickButton", options });
    return on("element", { verb: "click", options });
  };

  if (!scripts && (step.type === "hover" || step.type === "drag")) return undefined;
  switch (step.type) {
    case "click": {
      const { double, modifiers, selection, position } = step;
      if (!scripts)
        return step.button || selection || (double && !link && !button) ? undefined : click({});
      if (selection)
        return on("selector", { verb: "selectText", start: selection[0], end: selection[1] });
      const point = position && { x: position[0], y: position[1] };
      return click({ double, modifiers, button: step.button, position: point });
    }
    case "hover": {
      if (!step.scroll) return on("element", { verb: "hover" });
      const next = context.analysis.steps[step.index + 1];
      const to = next && next.type !== "visit" ? find("element", next) : undefined;
      if (!to) return undefined;
      return on("selector", { verb: "scroll", to, direction: step.scroll });
    }
    case "drag": {
      if (step.path) return on("element", { verb: "dragAlong", path: step.path });
      const to = findOther(step.to);
      if (!to) return undefined;
      if (step.target.selectors.at(-1)?.startsWith(`${step.to.selectors.at(-1)} `))
        context.report(step, { kind: "drag-inside" });
      return on("element", { verb: "drag", to });
    }
    case "fill": {
      const [value, typed] = [step.value, typingOf(step)];
      if (!scripts || !typed) return on("text", { verb: "fillIn", value });
      return on("text", { verb: "type", value, clear: typed === "replace" || undefined });
    }
    case "select": {
      const options = step.options.map(({ value }) => optionOf(value, element));
      return on("select", { verb: "select", options });
    }
    case "check":
    case "choose": {
      // Styles hide the input, so the test clicks its label, as the person did.
      const label = frames && step.label && findOther(step.label);
      if (label) return { query: label, verb: "click", options: {} };
      if (step.type === "choose") return on("radio", { verb: "choose" });
      return on("checkbox", { verb: step.checked ? "check" : "uncheck" });
    }
    case "upload": {
      const files = step.files.map(sampleFor);
      if (step.chooser) return scripts ? click({ files }) : undefined;
      return on("file", { verb: "upload", files, dropped: step.target.tag !== "input" });
    }
    case "submit":
      return on("selector", { verb: "press", key: "Enter" });
    case "press":
      return on("selector", { verb: "press", key: scripts ? chordOf(step) : step.key });
  }
}

/** The replies to a step's dialogs. Without scripts there is at most one, from `data-confirm`. */
export function answerFor({ effect: { dialogs } }: Step, scripts = true): ClickData["answer"] {
  const answers = dialogs.map(({ accepted, answer }) => accepted && (answer ?? true));
  const first = answers[dialogs.findIndex(({ type }) => type !== "alert")];
  if (first !== undefined && scripts && answers.length > 1) return answers;
  return first === true ? undefined : first;
}

/** Locates the element in the server's HTML or, if `mayUseDom`, by its recorded DOM selectors. */
function queryFor<Query>(
  role: Role,
  step: AnalyzedGesture,
  context: PlanContext,
  finder: Finder<Query>,
  mayUseDom: boolean,
): Query | undefined {
  const { analysis, can } = context;
  const element = targetElementOf(step);
  const found =
    element && step.page && locate(finder, { role, element, page: wholePage(step.page), analysis });
  if (found && !(can.scripts && wasRenamed(step, element, found.locator.text))) {
    const { selector, fragile } = found.locator;
    context.reportLocator(step, { selector, fragile });
    return found.query;
  }
  const { name, selectors, among, frame, frames = [], hosts = [] } = step.target;
  if (!mayUseDom || (frame && !(can.frames && frames.length > 0))) return undefined;
  const isNamed =
    among && !step.selector && !isMasked(name) && ["element", "link", "button"].includes(role);
  const selector = step.selector ?? (isNamed ? among : selectors[0]);
  if (!selector) return name && !frame ? finder.byText(role, name) : undefined;
  const fragile = [...frames, ...hosts, selector].some(
    (each) => typeof each === "number" || each.includes(":nth-"),
  );
  context.reportLocator(step, { selector, fragile });
  return finder.bySelector(
    selector,
    can.frames ? step.target : undefined,
    isNamed ? name : undefined,
  );
}

const nameOf = memoize((element: Element) => namer(element)(element));

/** Whether a script had replaced the server's words, as when "Mute" becomes "Sound on". */
function wasRenamed({ target, selector }: GestureStep, element: Element, text?: string): boolean {
  if (!text || !target.name || selector || target.selectors.length === 0) return false;
  const isIn = (name: string) => lettersAndDigits(name).includes(lettersAndDigits(text));
  return isIn(nameOf(element)) && !isIn(target.name);
}

/** Names an option by its text where that is unique, since its value may be a record's id. */
function optionOf(value: string, select?: Element): string | { value: string } {
  const option = select && optionsOf(select).find((each) => optionValue(each) === value);
  const text = option && optionText(option);
  return text && onlyMatch(findOption(select, text)) === option ? text : { value };
}
