import { type AnyNode, attribute, type Element, elementsIn, rootOf } from "../html/tree.ts";
import { controlType, labelledControl } from "./controls.ts";
import { idIndex } from "./page.ts";
import { labelText, normalize, visibleText } from "./text.ts";

/** An element's names: its visible text or label (`shown`), and those from attributes (`other`). */
export interface Names {
  shown: string[];
  other: string[];
}

export type Namer = (element: Element) => Names;

const DEFAULT_CAPTIONS: Record<string, string> = { submit: "Submit", reset: "Reset" };

/** Returns a function that gives the names of a link or button on the page of `node`. */
export function clickableNamer(node: AnyNode): Namer {
  const byId = idIndex(node);
  return (element) => {
    const images = [element, ...elementsIn(element, (inner) => inner.name === "img")];
    const caption =
      element.name === "input"
        ? (attribute(element, "value") ?? DEFAULT_CAPTIONS[controlType(element)])
        : visibleText(element);
    return {
      shown: normalizeAll([caption]),
      other: normalizeAll([
        ...ariaNames(element, byId),
        ...images.map((image) => attribute(image, "alt")),
        attribute(element, "title"),
      ]),
    };
  };
}

/** Returns a function that gives the names of a field on the page of `node`. */
export function fieldNamer(node: AnyNode): Namer {
  const byId = idIndex(node);
  const labels = new Map<Element | undefined, Element[]>();
  for (const label of elementsIn(rootOf(node), (element) => element.name === "label")) {
    const control = labelledControl(label, byId);
    labels.set(control, [...(labels.get(control) ?? []), label]);
  }
  return (field) => ({
    shown: normalizeAll(labels.get(field)?.map(labelText) ?? []),
    other: normalizeAll([
      ...ariaNames(field, byId),
      attribute(field, "placeholder"),
      attribute(field, "title"),
    ]),
  });
}

function ariaNames(element: Element, byId: (id: string) => Element | undefined) {
  const labels = attribute(element, "aria-labelledby")?.split(/\s+/).map(byId);
  const text = labels?.map((label) => (label ? labelText(label) : "")).join(" ");
  return [text, attribute(element, "aria-label")];
}

function normalizeAll(names: (string | undefined)[]): string[] {
  return names.map((name) => normalize(name ?? "")).filter(Boolean);
}
