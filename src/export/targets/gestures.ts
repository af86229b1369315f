import type { Element } from "../../html/tree.ts";
import { isButton, isLink, optionsOf, optionText } from "../../page/controls.ts";
import { optionValue } from "../../page/fields.ts";
import { findOption, onlyMatch } from "../../page/find.ts";
import type { GestureStep } from "../../recording/format.ts";
import { isEvent } from "../evidence/messages.ts";
import { isEdit } from "../evidence/scenes.ts";
import type { Attempt, Call, Gesture, Situation } from "./calls.ts";
import { targetOf, wholePage } from "./whole-page.ts";

/** A recording keeps a file's name and type, but not what was in it. */
const FILE_CONTENT = "sample";

const FRAGILE =
  "Only its position tells this element from others, so a change to the page can break the step. Give it an id or a data-testid.";

/** The call that does what the person did. Without a browser it needs the server's element. */
export function gestureOf<Place>(
  situation: Situation<Place>,
  step: GestureStep,
  isGuess: boolean,
): Attempt<Place> | undefined {
  const { scene, evidence, rules } = situation;
  const element = targetOf(scene);
  const [verb, ...args] = verbOf(step, element);
  const note =
    step.type === "upload"
      ? "The file's content was not recorded, so a sample stands in."
      : undefined;
  const attempt = (place: Place, warnings: string[]) => ({
    calls: [{ verb, place, args }, ...leaving(situation, element)],
    warnings,
    note,
  });

  const found =
    element && scene.page && rules.locate(verb, element, wholePage(scene.page), evidence);
  if (found && step.selector && found.selector !== step.selector) {
    return attempt(found.place, [
      `The selector ${step.selector} is not valid or does not find this element alone. Choose another.`,
    ]);
  }
  if (found) return attempt(found.place, found.fragile ? [FRAGILE] : []);
  if (!(rules.browser || isGuess) || step.target.frame) return undefined;

  const { name, selectors } = step.target;
  const selector = step.selector ?? selectors[0];
  if (selector)
    return attempt(rules.bySelector(selector), selector.includes(":nth-") ? [FRAGILE] : []);
  return name ? attempt(rules.byWords(verb, name), []) : undefined;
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
      const byTag = ({ a: "clickLink", button: "clickButton" } as const)[step.target.tag];
      const verb = element
        ? isLink(element)
          ? "clickLink"
          : isButton(element) && "clickButton"
        : byTag;
      const dialog = step.effect.dialogs.find(({ type }) => type !== "alert");
      const answer = dialog ? dialog.accepted && (dialog.answer ?? true) : true;
      return answer === true ? [verb || "click"] : [verb || "click", { answer }];
    }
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
      const files = step.files.map(({ name, type }) => ({
        name,
        type: type || undefined,
        content: FILE_CONTENT,
      }));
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
