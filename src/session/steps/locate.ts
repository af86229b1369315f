import { type AnyNode, attribute, type Element, elementsIn } from "../../html/tree.ts";
import { type FieldKind, fieldKind, isDisabled, labelledControl } from "../../page/controls.ts";
import { findButton, findElement, findField, findLink, type Query } from "../../page/find.ts";
import { containsText, labelText, type Text } from "../../page/text.ts";
import { describeElement, Mismatch, quote } from "../errors/explain.ts";
import { one } from "../scope.ts";
import { checkOptions, STRING, TEXT } from "../validate.ts";

/** Finds a link, a button or a field: by its text or label, or by `{ selector, text }`. */
export type Locator = Text | Query;

/** Finds any element: by a CSS selector, or by `{ selector, text }`. */
export type ElementLocator = string | Query;

const FIELDS: Record<FieldKind, { noun: string; verb: string }> = {
  text: { noun: "text field", verb: "fillIn" },
  select: { noun: "select", verb: "select" },
  checkbox: { noun: "checkbox", verb: "check" },
  radio: { noun: "radio button", verb: "choose" },
  file: { noun: "file field", verb: "upload" },
};

function textQuery(locator: Locator): Query {
  return typeof locator === "string" || locator instanceof RegExp
    ? { text: locator }
    : checked(locator);
}

export function elementQuery(locator: ElementLocator): Query {
  return typeof locator === "string" ? { selector: locator } : checked(locator);
}

function checked(query: Query): Query {
  checkOptions(query, { selector: STRING, text: TEXT });
  if (query.selector === undefined && query.text === undefined)
    throw new Error("Give a selector, a text or both.");
  return query;
}

export function locateLink(root: AnyNode, locator: Locator): Element {
  const query = textQuery(locator);
  return one("link", query, findLink(root, query), () => hint(root, query));
}

export function locateButton(root: AnyNode, locator: Locator): Element {
  const query = textQuery(locator);
  return enabled(one("button", query, findButton(root, query), () => hint(root, query)));
}

export function locateField(root: AnyNode, locator: Locator, kind?: FieldKind): Element {
  const query = textQuery(locator);
  const noun = kind ? FIELDS[kind].noun : "field";
  return enabled(one(noun, query, findField(root, query, kind), () => hint(root, query)));
}

export function locateElement(root: AnyNode, locator: ElementLocator): Element {
  const query = elementQuery(locator);
  return one("element", query, findElement(root, query));
}

export function enabled(element: Element): Element {
  if (isDisabled(element)) throw new Mismatch(`${describeElement(element)} is disabled.`);
  return element;
}

/** A hint for common mistakes: the wrong step, a selector given as text, a label with no field. */
function hint(root: AnyNode, query: Query): string | undefined {
  const [field] = findField(root, query).matches;
  const kind = field && fieldKind(field);
  if (kind) return `A ${FIELDS[kind].noun} matches: use ${FIELDS[kind].verb}().`;
  if (findLink(root, query).matches.length > 0) return "A link matches: use clickLink().";
  if (findButton(root, query).matches.length > 0) return "A button matches: use clickButton().";

  const { text } = query;
  if (text === undefined) return undefined;
  if (typeof text === "string" && /^\w*[#.[]\S/.test(text)) {
    return `A string is read as text. For a selector, pass { selector: ${quote(text)} }.`;
  }
  const [label] = elementsIn(root, (e) => e.name === "label" && containsText(labelText(e), text));
  if (!label || labelledControl(label)) return undefined;
  const id = attribute(label, "for");
  return id === undefined
    ? 'A label has this text, but no "for" attribute and no field inside it.'
    : `A label has this text, but no field has the id ${quote(id)} that it is for.`;
}
