import { memoize } from "../../analysis/memo.ts";
import { lettersAndDigits } from "../../analysis/outcomes/stable-text.ts";
import { targetOf, wholePage } from "../../analysis/pages/whole-page.ts";
import type { AnalyzedGesture } from "../../analysis/steps.ts";
import { sampleFor } from "../../analysis/uploads.ts";
import type { Element } from "../../html/tree.ts";
import type { Finder } from "../../libraries/session.ts";
import type { Role } from "../../locators/queries.ts";
import { isButton, isLink, optionsOf, optionText } from "../../page/controls.ts";
import { optionValue } from "../../page/fields.ts";
import { findOption, onlyMatch } from "../../page/find.ts";
import type { PlanContext } from "../../plan/context.ts";
import { chordOf } from "../../recording/describe.ts";
import type { GestureStep } from "../../recording/format.ts";
import { elementAt } from "../../recording/pages/address.ts";
import { namer } from "../../recording/pages/snapshot.ts";
import type { Gesture } from "./calls.ts";

/** The call that does what the person did. Undefined if the library cannot find the element. */
export function gestureFor<Query>(
  step: AnalyzedGesture,
  context: PlanContext,
  finder: Finder<Query>,
  isGuess: boolean,
): Gesture<Query> | undefined {
  const { scripts, frames } = context.can;
  const element = targetOf(step);
  const find = (role: Role, subject = step) =>
    queryFor(role, subject, context, finder, scripts || isGuess);
  const findOther = (target: GestureStep["target"]) => {
    const { view } = step.page ?? {};
    const element = view && target.viewNode ? elementAt(view, target.viewNode) : undefined;
    return find("element", { ...step, target, element, selector: undefined });
  };
  const on = <const Rest>(query: Query | undefined, rest: Rest) =>
    query === undefined ? undefined : { query, ...rest };

  switch (step.type) {
    case "click": {
      const { tag } = step.target;
      const link = element ? isLink(element) : tag === "a";
      const button = element ? isButton(element) : tag === "button";
      if (step.double && !scripts && !link && !button) return undefined;
      const dialog = step.effect.dialogs.find(({ type }) => type !== "alert");
      const answer = dialog && (dialog.accepted ? dialog.answer : (false as const));
      const options = {
        answer,
        ...(scripts && { double: step.double, modifiers: step.modifiers }),
      };
      if (link) return on(find("link"), { verb: "clickLink", options });
      return on(find(button ? "button" : "element"), {
        verb: button ? "clickButton" : "click",
        options,
      });
    }
    case "hover":
      return scripts ? on(find("element"), { verb: "hover" }) : undefined;
    case "drag": {
      const to = scripts ? findOther(step.to) : undefined;
      if (to === undefined) return undefined;
      if (step.target.selectors.at(-1)?.startsWith(`${step.to.selectors.at(-1)} `))
        context.report(step, { kind: "drag-inside" });
      return on(find("element"), { verb: "drag", to });
    }
    case "fill":
      return on(find("text"), { verb: "fillIn", value: step.value });
    case "select":
      return on(find("select"), {
        verb: "select",
        options: step.options.map(({ value }) => optionOf(value, element)),
      });
    case "check":
    case "choose": {
      // Styles hide the input, so the test clicks its label, as the person did.
      const label =
        frames && step.label && on(findOther(step.label), { verb: "click", options: {} });
      if (label) return label;
      if (step.type === "choose") return on(find("radio"), { verb: "choose" });
      return on(find("checkbox"), { verb: step.checked ? "check" : "uncheck" });
    }
    case "upload":
      return on(find("file"), {
        verb: "upload",
        files: step.files.map(sampleFor),
        dropped: step.target.tag !== "input",
      });
    case "submit":
      return on(find("selector"), { verb: "press", key: "Enter" });
    case "press":
      return on(find("selector"), { verb: "press", key: scripts ? chordOf(step) : step.key });
  }
}

/** Finds the element in the server's HTML, or else, if `mayUseDom`, by what the browser had. */
function queryFor<Query>(
  role: Role,
  step: AnalyzedGesture,
  context: PlanContext,
  finder: Finder<Query>,
  mayUseDom: boolean,
): Query | undefined {
  const { analysis, can } = context;
  const element = targetOf(step);
  const found =
    element && step.page && finder.locate(role, element, wholePage(step.page), analysis);
  if (found && !(can.scripts && wasRenamed(step, element, found.locator.text))) {
    const { selector, fragile } = found.locator;
    context.reportLocator(step, { selector, fragile });
    return found.query;
  }
  const { name, selectors, frame, frames = [], hosts = [] } = step.target;
  if (!mayUseDom || (frame && !(can.frames && frames.length > 0))) return undefined;
  const selector = step.selector ?? selectors[0];
  if (!selector) return name && !frame ? finder.byText(role, name) : undefined;
  const fragile = [...frames, ...hosts, selector].some(
    (each) => typeof each === "number" || each.includes(":nth-"),
  );
  context.reportLocator(step, { selector, fragile });
  return finder.bySelector(selector, can.frames ? step.target : undefined);
}

const nameOf = memoize((element: Element) => namer(element)(element));

/** Whether a script had replaced the server's words, as when "Mute" becomes "Sound on". */
function wasRenamed({ target, selector }: GestureStep, element: Element, text?: string): boolean {
  if (!text || !target.name || selector || target.selectors.length === 0) return false;
  const isIn = (name: string) => lettersAndDigits(name).includes(lettersAndDigits(text));
  return isIn(nameOf(element)) && !isIn(target.name);
}

/** By its text, as a value may be a record's id. */
function optionOf(value: string, select?: Element): string | { value: string } {
  const option = select && optionsOf(select).find((each) => optionValue(each) === value);
  const text = option && optionText(option);
  return text && onlyMatch(findOption(select, text)) === option ? text : { value };
}
