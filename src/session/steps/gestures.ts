import type { Element } from "../../html/tree.ts";
import { type Answer, MODIFIERS, type Modifier } from "../driver.ts";
import type { Scope } from "../scope.ts";
import { BOOLEAN, checkOptions, checkValue, STRING } from "../validate.ts";
import { type ElementLocator, enabled, locateElement } from "./locate.ts";

export interface ClickOptions {
  /** The reply to a dialog that the click opens: `false` dismisses it, a string is typed in. */
  answer?: Answer;
  /** Makes it a double click. Needs the browser driver. */
  double?: boolean;
  /** Keys to hold down meanwhile. Needs the browser driver. */
  modifiers?: Modifier[];
}

export function click(scope: Scope, locate: () => Element, options: ClickOptions): Promise<void> {
  checkOptions(options, {
    answer: ["true, false or a string", (value) => ["boolean", "string"].includes(typeof value)],
    double: BOOLEAN,
    modifiers: [
      `a list of ${MODIFIERS.join(", ")}`,
      (value) => Array.isArray(value) && value.every(isModifier),
    ],
  });
  const { answer = true, double, modifiers } = options;
  const { driver } = scope;
  return scope.until(() =>
    double || modifiers?.length
      ? driver.point(enabled(locate()), { type: "click", double, modifiers }, answer)
      : driver.click(enabled(locate()), answer),
  );
}

export function hover(scope: Scope, element: ElementLocator): Promise<void> {
  return scope.until(() =>
    scope.driver.point(locateElement(scope.root, element), { type: "hover" }, true),
  );
}

export function drag(scope: Scope, element: ElementLocator, to: ElementLocator): Promise<void> {
  return scope.until(() => {
    const { root, driver } = scope;
    const dragged = locateElement(root, element);
    return driver.point(dragged, { type: "drag", to: locateElement(root, to) }, true);
  });
}

/** `chord` is a key with optional modifiers: "Enter", "Control+k". */
export function press(scope: Scope, element: ElementLocator, chord: string): Promise<void> {
  checkValue("The key", chord, STRING);
  const parts = chord.split(/\+(?=.)/);
  const keyAt = parts.findIndex((part, at) => !isModifier(part) || at === parts.length - 1);
  const key = parts
    .slice(keyAt)
    .join("+")
    .replace(/^Space$/, " ");
  const modifiers = parts.slice(0, keyAt) as Modifier[];
  return scope.until(() => scope.driver.press(locateElement(scope.root, element), key, modifiers));
}

function isModifier(key: unknown): boolean {
  return MODIFIERS.includes(key as Modifier);
}
