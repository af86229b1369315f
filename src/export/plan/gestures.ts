import type { Element } from "../../html/tree.ts";
import { isButton, isLink, optionsOf, optionText } from "../../page/controls.ts";
import { optionValue } from "../../page/fields.ts";
import { findOption, onlyMatch } from "../../page/find.ts";
import { chordOf } from "../../recording/describe.ts";
import type { GestureStep, Target } from "../../recording/format.ts";
import { elementAt } from "../../recording/pages/address.ts";
import { namer } from "../../recording/pages/snapshot.ts";
import { isEvent } from "../evidence/messages.ts";
import { isEdit } from "../evidence/scenes.ts";
import { squeezed } from "../evidence/wording.ts";
import { perNode } from "../memo.ts";
import { SAMPLE_NOTE, sampleFor } from "../samples.ts";
import type { Attempt, Call, Found, Gesture, Situation } from "./calls.ts";
import { targetOf, wholePage } from "./whole-page.ts";

const FILLER = "sample";

const FRAGILE =
  "Only its position tells this element from others, so a change to the page can break the step. Give it an id or a data-testid.";

const NO_DISTANCE =
  "The drag ended inside the element around it, and the test drops at its middle. Give Playwright's dragTo a targetPosition.";

const DROPPED =
  "The files were dropped on an element that is no file input. Record this step again with the file chooser, or export for playwright.";

/** The call that does what the person did. Without a browser it needs the server's element. */
export function gestureOf<Place>(
  situation: Situation<Place>,
  step: GestureStep,
  isGuess: boolean,
): Attempt<Place> | undefined {
  const { scene, rules } = situation;
  const element = targetOf(scene);
  const [verb, ...args] = verbOf(step, element);
  const found = placeOf(situation, step, verb, element, isGuess);
  if (!found) return undefined;
  const note = step.type === "upload" ? SAMPLE_NOTE : undefined;
  const call = { verb, place: found.place, args };
  const attempt = { calls: [call, ...leaving(situation, element)], warnings: found.warnings, note };
  if (rules.browser) return inFull(situation, step, attempt, call);
  const isBeyond = verb === "click" && (step.type !== "click" || step.double);
  return isBeyond ? undefined : attempt;
}

/** Adds what only a library with a browser can say. */
function inFull<Place>(
  situation: Situation<Place>,
  step: GestureStep,
  attempt: Attempt<Place> & { warnings: string[] },
  call: Call<Place>,
): Attempt<Place> | undefined {
  const as = (change: Partial<Call<Place>>, warnings = attempt.warnings) => ({
    ...attempt,
    calls: attempt.calls.with(0, { ...call, ...change }),
    warnings: [...new Set(warnings)],
  });
  const placeOfOther = (target: Target) => {
    const other = { ...step, target, selector: undefined };
    const { page } = situation.scene;
    const element =
      page?.view && target.viewNode ? elementAt(page.view, target.viewNode) : undefined;
    return placeOf(
      situation,
      other,
      "click",
      targetOf({ ...situation.scene, step: other, element }),
      false,
    );
  };
  switch (step.type) {
    case "click":
      return as({
        pointer: { method: step.double ? "dblclick" : "click", modifiers: step.modifiers },
      });
    case "hover":
      return as({ pointer: { method: "hover" } });
    case "press":
      return as({ args: [chordOf(step)] });
    case "drag": {
      const to = placeOfOther(step.to);
      const isAround = step.target.selectors.at(-1)?.startsWith(`${step.to.selectors.at(-1)} `);
      const warnings = [
        ...attempt.warnings,
        ...(to?.warnings ?? []),
        ...(isAround ? [NO_DISTANCE] : []),
      ];
      return to && as({ pointer: { method: "dragTo", to: to.place } }, warnings);
    }
    case "check":
    case "choose": {
      const label = situation.rules.inside && step.label && placeOfOther(step.label);
      return label ? as({ verb: "click", place: label.place }, label.warnings) : attempt;
    }
    case "upload":
      return step.target.tag === "input"
        ? attempt
        : situation.rules.drops
          ? as({ pointer: { method: "drop" } })
          : { calls: [], impossible: DROPPED };
    default:
      return attempt;
  }
}

function placeOf<Place>(
  { scene, evidence, rules }: Situation<Place>,
  step: GestureStep,
  verb: Gesture,
  element: Element | undefined,
  isGuess: boolean,
): { place: Place; warnings: string[] } | undefined {
  const located =
    element && scene.page && rules.locate(verb, element, wholePage(scene.page), evidence);
  const found = located && !(rules.browser && wasRenamed(step, element, located)) && located;
  if (found && step.selector && found.selector !== step.selector) {
    const warning = `The selector ${step.selector} is not valid or does not find this element alone. Choose another.`;
    return { place: found.place, warnings: [warning] };
  }
  if (found) return { place: found.place, warnings: found.fragile ? [FRAGILE] : [] };
  const { target } = step;
  const { name, selectors, frame, frames = [], hosts = [] } = target;
  if (!(rules.browser || isGuess) || (frame && !(rules.inside && frames.length > 0)))
    return undefined;

  const selector = step.selector ?? selectors[0];
  if (!selector)
    return name && !frame ? { place: rules.byWords(verb, name), warnings: [] } : undefined;
  const byPosition = [...frames, ...hosts, selector].some(
    (one) => typeof one === "number" || one.includes(":nth-"),
  );
  const place = rules.inside?.(target, selector) ?? rules.bySelector(selector);
  return { place, warnings: byPosition ? [FRAGILE] : [] };
}

const nameOf = perNode((element: Element) => namer(element)(element));

/** Whether a script had taken the server's words off the element, as when "Mute" becomes "Sound on". */
function wasRenamed(
  { target, selector }: GestureStep,
  element: Element,
  { text }: Found<unknown>,
): boolean {
  if (!text || !target.name || selector || target.selectors.length === 0) return false;
  const holds = (name: string) => squeezed(name).includes(squeezed(text));
  return holds(nameOf(element)) && !holds(target.name);
}

/** A field that reports when it loses the focus has to be left, as no next step may do that. */
function leaving<Place>(
  { scene, evidence, rules }: Situation<Place>,
  field?: Element,
): Call<Place>[] {
  const blurs =
    isEdit(scene) && field?.attribs["phx-blur"] && scene.sent.some((each) => isEvent(each, "blur"));
  const found =
    blurs && scene.page && rules.locate("press", field, wholePage(scene.page), evidence);
  return found ? [{ verb: "press", place: found.place, args: ["Tab"] }] : [];
}

function verbOf(step: GestureStep, element?: Element): [Gesture, ...unknown[]] {
  switch (step.type) {
    case "click": {
      const { tag } = step.target;
      const [link, button] = element
        ? [isLink(element), isButton(element)]
        : [tag === "a", tag === "button"];
      const verb = link ? "clickLink" : button ? "clickButton" : "click";
      const dialog = step.effect.dialogs.find(({ type }) => type !== "alert");
      const answer = dialog ? dialog.accepted && (dialog.answer ?? true) : true;
      return answer === true ? [verb] : [verb, { answer }];
    }
    case "hover":
    case "drag":
      return ["click"];
    case "fill":
      return ["fillIn", step.value];
    case "select": {
      const options = step.options.map(({ value }) => optionOf(value, element));
      return ["select", options.length === 1 ? options[0] : options];
    }
    case "check":
      return [step.checked ? "check" : "uncheck"];
    case "choose":
      return ["choose"];
    case "upload": {
      const files = step.files.map((file) => {
        const sample = sampleFor(file);
        const content = sample
          ? Uint8Array.from(atob(sample.base64), (byte) => byte.charCodeAt(0))
          : FILLER;
        return { name: file.name, type: file.type || undefined, content };
      });
      return ["upload", files.length === 1 ? files[0] : files];
    }
    case "submit":
      return ["press", "Enter"];
    case "press":
      return ["press", step.key];
  }
}

/** By its text, as a value may be a record's id. */
function optionOf(value: string, select?: Element): string | { value: string } {
  const option = select && optionsOf(select).find((each) => optionValue(each) === value);
  const text = option && optionText(option);
  return text && onlyMatch(findOption(select, text)) === option ? text : { value };
}
