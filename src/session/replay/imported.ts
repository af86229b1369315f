import type { AnyNode, Element } from "../../html/tree.ts";
import { fieldKind, labelledControl } from "../../page/controls.ts";
import { findButton, findElement, findField, findLink, findOption } from "../../page/find.ts";
import { clickableNamer, fieldNamer } from "../../page/names.ts";
import { closest } from "../../page/page.ts";
import type { GestureStep } from "../../recording/format.ts";
import { holdingProcess } from "../chain.ts";
import { describeElement, explainLookup, Mismatch, quote } from "../errors/explain.ts";
import type { Scope } from "../scope.ts";
import { enter, selection, typed, uploads } from "../steps/fields.ts";
import { enabled, locateElement } from "../steps/locate.ts";

/**
 * Performs a step imported from Chrome's Recorder. Such a step says only "click" or "change", so
 * the action depends on the kind of element that is found. `reveal` fills in secrets.
 */
export function performImported(
  scope: Scope,
  step: GestureStep,
  reveal: (text: string) => string,
): Promise<void> {
  const act = async () => {
    const element = enabled(locate(scope.root, step));
    if (step.type === "click" && (step.double || step.modifiers)) {
      const { type, double, modifiers } = step;
      return scope.driver.point(element, { type, double, modifiers }, true);
    }
    if (step.type === "click") return click(scope, element);
    if (step.type === "hover") return scope.driver.point(element, { type: "hover" }, true);
    if (step.type === "press") return scope.driver.press(element, step.key, step.modifiers ?? []);
    return change(scope, element, reveal(enteredBy(step)));
  };
  return holdingProcess(() => scope.until(act));
}

function enteredBy(step: GestureStep): string {
  if (step.type === "fill") return step.value;
  if (step.type === "select") return step.options[0]?.value ?? "";
  if (step.type === "upload") return step.files[0]?.name ?? "";
  throw new Error(`An imported step cannot be of the kind ${quote(step.type)}. Record it again.`);
}

async function click(scope: Scope, element: Element): Promise<void> {
  const isClickable = ({ name }: Element) => ["a", "button", "label"].includes(name);
  const around = fieldKind(element) ? element : closest(element, isClickable);
  const field = around?.name === "label" ? labelledControl(around) : around;
  const kind = field && fieldKind(field);
  if (!field || !kind) return scope.driver.click(element, true);
  // A click into any other field only focuses it. The next step changes it.
  if (kind !== "checkbox" && kind !== "radio") return;
  await enter(scope, field, { checked: kind === "radio" || !scope.page.fields.checked(field) });
}

async function change(scope: Scope, field: Element, value: string): Promise<void> {
  switch (fieldKind(field)) {
    case "text":
      return enter(scope, field, typed(field, value));
    case "select": {
      const byValue = findOption(field, { value }).matches.length > 0;
      return enter(scope, field, selection(field, byValue ? { value } : value));
    }
    case "checkbox":
      return enter(scope, field, { checked: !["", "false", "off"].includes(value) });
    case "radio":
      return enter(scope, field, { checked: true });
    case "file":
      return enter(scope, field, await uploads(field, { name: value, content: "sample" }));
    default:
      throw new Mismatch(`${describeElement(field)} is not a field, so it takes no value.`);
  }
}

/** Tries the element's text first: imported selectors often depend on ids and positions. */
function locate(root: AnyNode, { type, selector, target }: GestureStep): Element {
  if (selector) return locateElement(root, selector);
  const { name, tag, selectors } = target;
  const text = new RegExp(`^${name.replace(/[^\p{L}\p{N}\s]/gu, "\\$&")}$`);
  const finders = type === "click" ? [findLink, findButton, findField] : [findField, findButton];
  const named = name ? finders.flatMap((find) => find(root, { text }).matches) : [];
  const ofTag = named.filter((element) => element.name === tag);
  const selected = selectors.map((each) => matchesOf(root, each));
  const shown = name && type === "click" ? findElement(root, { text }).matches : [];
  const [found] = [ofTag, named, ...selected, shown].find(({ length }) => length === 1) ?? [];
  if (found) return found;

  const tried = `None of its selectors finds one element either: ${selectors.map(quote).join(", ")}`;
  if (!name) return locateElement(root, selectors[0] ?? "*");
  const candidates = finders.flatMap((find) => find(root, {}).candidates);
  const [ofField, ofOther] = [fieldNamer(root), clickableNamer(root)];
  const namesOf = (element: Element) => (fieldKind(element) ? ofField : ofOther)(element);
  const lookup = { matches: named, candidates, namesOf };
  throw explainLookup("element", { text: name }, lookup, selectors.length > 0 ? tried : undefined);
}

/** An imported selector may use syntax that is not CSS. */
function matchesOf(root: AnyNode, selector: string): Element[] {
  try {
    return findElement(root, { selector }).matches;
  } catch {
    return [];
  }
}
