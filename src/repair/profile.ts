import { MARKUP, PATH } from "../analysis/conventions.ts";
import { memoize } from "../analysis/memo.ts";
import { closestListRow, hasOwnText, iconOf, plainText } from "../analysis/pages/content.ts";
import { allElements } from "../analysis/pages/select.ts";
import {
  type AnyNode,
  ancestors,
  childElements,
  type Element,
  hasAttribute,
  parentElement,
  rootOf,
} from "../html/tree.ts";
import { commandsOf } from "../libraries/live-view-test.ts";
import {
  type FieldKind,
  fieldKind,
  formOf,
  isButton,
  isLink,
  isSubmitButton,
} from "../page/controls.ts";
import { closest } from "../page/lookup.ts";
import { clickableNamer, fieldNamer } from "../page/names.ts";
import { TEST_ID_ATTRIBUTES } from "../selector/parts/describe.ts";
import { isRecordSegment } from "../selector/parts/stability.ts";
import { nameTermsOf, termsOf } from "./terms.ts";

/** "element" is anything else that has a LiveView binding. */
export type ElementKind = "link" | "button" | FieldKind | "form" | "element";

export interface Profile {
  role?: ElementKind;
  /** Its text or label. */
  name: string;
  /** What it sends: its path, its events or its param. */
  target: string;
  /** The terms of each attribute that indicates its purpose, such as its event or its id. */
  keys: string[][];
  /** The terms of `keys` and of its other attributes, such as its full path. */
  own: string[];
  /** The terms of its ancestors' ids and headings, and of the parent keys in its param name. */
  around: string[];
  form?: Element;
  row?: Element;
}

export function roleOf(element: Element): ElementKind | undefined {
  if (element.name === "form") return "form";
  if (isLink(element)) return "link";
  if (isButton(element)) return "button";
  const isBound = Object.keys(element.attribs).some((name) => BINDING.test(name));
  return fieldKind(element) ?? (isBound ? "element" : undefined);
}

const BINDING = /^phx-(click|blur|focus|hook|(window-)?key(up|down))$/;

export const isField = (role?: ElementKind) => !!role && !/^(link|button|form|element)$/.test(role);

export function isRow(element: Element): boolean {
  const { id = "" } = element.attribs;
  if (ID_SUFFIX.test(id) && !id.startsWith("phx-")) return true;
  if (element.name !== "li") return /^(tr|article)$/.test(element.name);
  const list = parentElement(element);
  return !!closestListRow(element) && hasOwnText(element) && (!list || hasAlikeItems(list));
}

/** Whether a list's items share a control. If not, they are settings or fields, not records. */
const hasAlikeItems = memoize((list: Element): boolean => {
  const items = childElements(list).map((item) => new Set(allElements(item).flatMap(marksOf)));
  const marks = items.flatMap((each) => [...each]);
  return items.filter(({ size }) => size > 0).length < 2 || new Set(marks).size < marks.length;
});

/** What identifies a control across rows: its target without ids, and its text. */
function marksOf(element: Element): string[] {
  if (!roleOf(element)) return [];
  const { events, paths } = destinationsOf(element);
  const target = withoutIds([...events, ...paths, element.attribs.name].join(" ").trim());
  // A row's button may toggle both, as Follow and Unfollow do, but it still sends an id.
  const sendsId = hasAttribute(element, "phx-value-id") ? "phx-value-id" : "";
  return [target, plainText(element), sendsId].filter(Boolean);
}

/** The record's id at the end of a DOM id, as in "products-42". */
export const ID_SUFFIX = /[-_][\da-f-]*\d[\da-f]*$/;

/** The text with each record id replaced by 0, since ids differ between databases. */
export const withoutIds = (text: string) => text.replace(/[\da-f-]*\d[\da-f-]*/gi, "0");

/** `product[price]` gives product, price. */
export const paramPath = (name = "") => name.split(/[[\]]+/).filter(Boolean);

const namersOf = memoize((root: AnyNode) => ({
  field: fieldNamer(root),
  other: clickableNamer(root),
}));

export const profileOf = memoize((element: Element): Profile => {
  const { attribs } = element;
  const role = roleOf(element);
  const form = role === "form" ? element : formOf(element);
  const { shown, other } = namersOf(rootOf(element))[isField(role) ? "field" : "other"](element);
  const param = paramPath(attribs.name);
  const sendsForm = role === "form" || (isSubmitButton(element) && !attribs["phx-click"]);
  const sender = sendsForm && form ? form : element;
  const { events, paths } = destinationsOf(sender);
  const value = isField(role) && !/^(radio|checkbox)$/.test(role ?? "") ? "" : attribs.value;
  // A form's event does not tell its submit buttons apart. Their values do.
  const isOneOfSeveral = sender !== element && hasAttribute(element, "name");
  const keys = [
    ...(isOneOfSeveral ? [] : [...events, ...paths.map(purposeOf)]),
    ...(role === "radio" ? [] : [param.at(-1)]),
    value === "true" ? "" : value,
    ...["id", "data-method", ...TEST_ID_ATTRIBUTES].map((name) => attribs[name]),
    ...(role === "form" ? [] : [...other, ...allElements(element).map(iconName)]),
  ].map(nameTermsOf);
  const values = Object.keys(attribs).filter((name) => name.startsWith("phx-value-"));
  const rest = [...paths, ...values.map((name) => attribs[name])];
  return {
    role,
    name: role === "form" ? "" : (shown[0] ?? other[0] ?? ""),
    target: [...events, ...paths, attribs.name, value].filter(Boolean).join(" "),
    keys: keys.filter((terms) => terms.length > 0),
    own: [...keys.flat(), ...rest.flatMap((text) => termsOf(text))],
    around: [...termsOf(param.slice(0, -1).join(" ")), ...ancestors(element).flatMap(titleTerms)],
    form,
    row: closest(element, (each) => each !== element && isRow(each)),
  };
});

function destinationsOf({ attribs }: Element) {
  const commands = commandsOf(attribs["phx-click"] ?? attribs["phx-submit"]);
  const texts = (values: unknown[]) => values.filter((each) => typeof each === "string");
  const hrefs = commands.map(([, options]) => options?.href);
  return {
    events: texts(commands.map(([name, options]) => name === "push" && options?.event)),
    paths: texts([attribs.href, attribs.action, ...hrefs]).filter((path) => path !== "#"),
  };
}

/** The action that a path implies: "new" for `/products/new`, "show" for `/products/4`. */
function purposeOf(path: string): string {
  const last =
    path
      .replace(/[?#].*/s, "")
      .split("/")
      .findLast(Boolean) ?? PATH.home;
  return isRecordSegment(last) ? PATH.show : last;
}

function iconName(element: Element): string | undefined {
  const icon = iconOf(element);
  return icon && MARKUP.iconName(icon);
}

/** An element's id, and its heading if it has one near the top. */
const titleTerms = memoize((element: Element): string[] => {
  if (/^(html|body)$/.test(element.name)) return [];
  const heading = allElements(element).find(({ name }) => /^(h[1-4]|legend|caption)$/.test(name));
  const isOwn = heading && ancestors(heading).slice(0, 3).includes(element);
  const { id = "", "aria-label": label = "", action = "" } = element.attribs;
  const names = [id.startsWith("phx-") ? "" : id, label, action, isOwn ? plainText(heading) : ""];
  return nameTermsOf(names.join(" "));
});

/** Describes a link, button, field or form for a message. */
export function describeElement(element: Element): string {
  const { role = "element", name, form, row } = profileOf(element);
  const { id, href } = element.attribs;
  const kind = isField(role) ? "field" : role;
  const place = (row ?? form)?.attribs.id;
  const detail = href && href !== "#" ? `to ${href}` : place && place !== id && `in #${place}`;
  return [`the ${kind}`, name ? JSON.stringify(name) : id && `#${id}`, detail]
    .filter(Boolean)
    .join(" ");
}
