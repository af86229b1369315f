import { type AnyNode, attribute, type Element, elementsIn, rootOf } from "../html/tree.ts";
import { controlType, labelledControl } from "./controls.ts";
import { idIndex } from "./page.ts";
import { labelText, normalize, visibleText } from "./text.ts";

/** What an element is called: the words `shown` on it or its label, and `other` names for it. */
export interface Names {
  shown: string[];
  other: string[];
}

export type Namer = (element: Element) => Names;

const DEFAULT_CAPTIONS: Record<string, string> = { submit: "Submit", reset: "Reset" };

/** Names the links and buttons of the page that holds `node`. */
export function clickableNamer(node: AnyNode): Namer {
  const byId = idIndex(node);
  return (element) => {
    const images = [element, ...elementsIn(element, (inner) => inner.name === "img")];
    const caption =
      element.name === "input"
        ? (attribute(element, "value") ?? DEFAULT_CAPTIONS[controlType(element)])
        : visibleText(element);
    return {
      shown: tidy([caption]),
      other: tidy([
        ...ariaNames(element, byId),
        ...images.map((image) => attribute(image, "alt")),
        attribute(element, "title"),
      ]),
    };
  };
}

/** Names the fields of the page that holds `node`. */
export function fieldNamer(node: AnyNode): Namer {
  const byId = idIndex(node);
  const labels = new Map<Element | undefined, Element[]>();
  for (const label of elementsIn(rootOf(node), (element) => element.name === "label")) {
    const control = labelledControl(label, byId);
    labels.set(control, [...(labels.get(control) ?? []), label]);
  }
  return (field) => ({
    shown: tidy(labels.get(field)?.map(labelText) ?? []),
    other: tidy([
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

function tidy(names: (string | undefined)[]): string[] {
  return names.map((name) => normalize(name ?? "")).filter(Boolean);
}
