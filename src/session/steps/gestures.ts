import { SCROLL_BY } from "../../export/gestures/calls.ts";
import type { Element } from "../../html/tree.ts";
import { MODIFIERS, type Modifier } from "../../recording/modifiers.ts";
import type { Position, ScrollDirection } from "../../recording/step-parts.ts";
import type { Answer, Movement, Reply } from "../driver.ts";
import type { Scope } from "../scope.ts";
import { ANY, BOOLEAN, COUNT, checkOptions, checkValue, STRING } from "../validate.ts";
import { type FileSource, readUpload } from "./fields.ts";
import { type ElementLocator, enabled, locateElement } from "./locate.ts";

export interface ClickOptions {
  /**
   * The reply to a dialog that the click opens: `false` dismisses it, a string is typed in. A list
   * has one reply for each of several dialogs.
   */
  answer?: Answer | Answer[];
  /** Needs the browser driver. */
  button?: "left" | "right";
  /** Where to click, in pixels from the top left corner. Needs the browser driver. */
  position?: { x: number; y: number };
  /** What to choose in the file chooser that the click opens. Needs the browser driver. */
  files?: FileSource | FileSource[];
  /** Makes it a double click. Needs the browser driver. */
  double?: boolean;
  /** Keys to hold down meanwhile. Needs the browser driver. */
  modifiers?: Modifier[];
}

export interface ScrollOptions {
  /** Default: `down`. */
  direction?: ScrollDirection;
}

export async function click(
  scope: Scope,
  locate: () => Element,
  options: ClickOptions,
): Promise<void> {
  checkOptions(options, {
    answer: [
      "true, false or a string, or a list of them",
      (value) => [value].flat().every((each) => ["boolean", "string"].includes(typeof each)),
    ],
    button: ['"left" or "right"', (value) => value === "left" || value === "right"],
    position: ["like { x: 10, y: 20 }", (value) => isPosition([Object(value).x, Object(value).y])],
    files: ANY,
    double: BOOLEAN,
    modifiers: [
      `a list of ${MODIFIERS.join(", ")}`,
      (value) => Array.isArray(value) && value.every(isModifier),
    ],
  });
  const { answer: answers = true, double, modifiers, button, position } = options;
  const { driver } = scope;
  const files = options.files
    ? await Promise.all([options.files].flat().map(readUpload))
    : undefined;
  const isListed = Array.isArray(answers) && "replies" in driver;
  const answer = isListed || ([answers].flat()[0] ?? true);
  if (isListed) driver.replies = answers.map(replyOf);
  await scope.until(() =>
    double || modifiers?.length || button === "right" || position || files
      ? driver.point(
          enabled(locate()),
          { type: "click", double, modifiers, button, position, files },
          answer,
        )
      : driver.click(enabled(locate()), answer),
  );
}

function replyOf(answer: Answer): Reply {
  return typeof answer === "string" ? { accepted: true, answer } : { accepted: answer };
}

export function dragAlong(scope: Scope, element: ElementLocator, path: Position[]): Promise<void> {
  checkValue("The path", path, [
    "a list of two or more points, like [[0, 0], [10, 20]]",
    (value) => Array.isArray(value) && value.length > 1 && value.every(isPosition),
  ]);
  return move(scope, element, { type: "dragAlong", path });
}

export function selectText(
  scope: Scope,
  element: ElementLocator,
  start: number,
  end: number,
): Promise<void> {
  checkValue("The start", start, COUNT);
  checkValue("The end", end, [
    `a whole number from ${start}`,
    (value) => COUNT[1](value) && end >= start,
  ]);
  return move(scope, element, { type: "selectText", offsets: [start, end] });
}

/** Scrolls one element until the other can be found. */
export function scrollUntil(
  scope: Scope,
  locateList: () => Element,
  locateTarget: () => Element,
  options: ScrollOptions,
): Promise<void> {
  checkOptions(options, {
    direction: [
      '"down", "up", "right" or "left"',
      (value) => Object.hasOwn(SCROLL_BY, String(value)),
    ],
  });
  const by = SCROLL_BY[options.direction ?? "down"];
  const attempt = async () => {
    try {
      locateTarget();
    } catch (error) {
      await scope.driver.point(locateList(), { type: "scroll", by }, true);
      throw error;
    }
  };
  // Wait for `timeout` and not `wait`, since each page of the list is a request to the server.
  return scope.until(attempt, scope.tab.settings.timeout);
}

function isPosition(value: unknown): boolean {
  return Array.isArray(value) && value.length === 2 && value.every(Number.isFinite);
}

export function move(scope: Scope, element: ElementLocator, movement: Movement): Promise<void> {
  return scope.until(() => scope.driver.point(locateElement(scope.root, element), movement, true));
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
