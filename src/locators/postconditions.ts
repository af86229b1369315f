// Selectors for asserting a postcondition. They use no column or class, and survive added wrappers.

import type { Analysis } from "../analysis/index.ts";
import type { Postcondition } from "../analysis/outcomes/postconditions/postcondition.ts";
import { fieldsIn } from "../analysis/pages/content.ts";
import { only, select } from "../analysis/pages/select.ts";
import type { TestPage } from "../analysis/pages/test-page.ts";
import { ancestors, type Element } from "../html/tree.ts";
import { closest } from "../page/lookup.ts";
import { attributeSelector } from "../selector/escape.ts";
import { engineReads } from "./engines.ts";
import { scopeFor } from "./scopes.ts";
import { idSelectorsOf, inList, ownSelectors, tagOf } from "./selectors.ts";

/** Best first. The caller must still verify them on the page. */
export function postconditionSelectors(postcondition: Postcondition, analysis: Analysis): string[] {
  return [...selectorsOf(postcondition, analysis)].filter((each) =>
    engineReads(each, postcondition.page),
  );
}

function* selectorsOf({ element, text, page, shownAt }: Postcondition, analysis: Analysis) {
  const scopeOf = (row: Element) => scopeFor(row, page, analysis)?.selector;
  // An inline-edited row has its name in an input's value.
  const value = element.name === "input" ? attributeSelector("value", text) : "";
  switch (shownAt?.kind) {
    case undefined: {
      const item = closest(element, ({ name }) => /^(h[1-6]|dd|td|li)$/.test(name));
      yield* [...idSelectorsOf(element, page), ...inList(item ?? blockOf(element), page)];
      break;
    }
    case "list": {
      const holder = value ? element : (cellOf(element) ?? itemOf(element, shownAt.row));
      yield* inList(holder, page, shownAt.row).map((each) => each + value);
      break;
    }
    case "cell": {
      const [scope, cell] = [scopeOf(shownAt.row), cellOf(element)];
      if (scope && value) yield `${scope} input${value}`;
      else if (scope) yield cell ? `${scope} ${cell.name}` : scope;
      // If no selector identifies the row, at least assert that the list shows the value.
      else yield* inList(cell ?? itemOf(element, shownAt.row), page, shownAt.row);
      break;
    }
    case "labelled": {
      const item = closest(shownAt.group, "li, tr");
      yield* inList(item ?? shownAt.group, page);
      break;
    }
    case "field":
      yield* aroundField(shownAt.field, element, page);
      break;
    case "order": {
      const scope = scopeOf(shownAt.earlier);
      if (scope) yield `${scope} ~ ${tagOf(shownAt.row)}${value && ` input${value}`}`;
      break;
    }
    case "state": {
      const { row, condition } = shownAt;
      const scope = row && scopeOf(row);
      if (scope) yield element === row ? scope + condition : `${scope} ${condition}`;
      const isAlone = (selector: string) => only(select(page.root, selector)) === element;
      const own = row ? undefined : ownSelectors(element, page).find(isAlone);
      if (own) yield own + condition.replace(/^\[type=.*?\]/, "");
    }
  }
}

function cellOf(element: Element): Element | undefined {
  const cell = closest(element, "td, th, li, article");
  return cell && /^t[dh]$/.test(cell.name) ? cell : undefined;
}

/** A card's `div` looks like any other, so use the element that holds the text instead. */
function itemOf(element: Element, row: Element): Element {
  return row.name === "div" ? blockOf(element) : row;
}

/** The element, or its nearest ancestor that is not inline formatting such as `span` or `b`. */
function blockOf(element: Element): Element {
  return closest(element, ({ name }) => !/^(span|b|i|em|strong|small)$/.test(name)) ?? element;
}

/** The part of a form that holds this field and no other. */
function* aroundField(field: Element, error: Element, page: TestPage) {
  const nameOf = (each: Element) =>
    idSelectorsOf(each, page)[0] ?? attributeSelector("name", each.attribs.name ?? "");
  const otherIn = (scope: Element) =>
    fieldsIn(scope).find(({ attribs }) => attribs.name !== field.attribs.name);
  const form = closest(field, "form");
  if (!form) return;
  const formSelector = idSelectorsOf(form, page)[0] ?? "form";
  const wider = ancestors(field).find((each) => each === form || otherIn(each)) as Element;
  const other = otherIn(wider);
  if (!other) yield formSelector;
  else {
    const has = `:has(${nameOf(field)})`;
    if (wider === form) yield `${formSelector} > ${has}`;
    yield `${formSelector} ${has}:not(:has(${nameOf(other)}))`;
    yield `${formSelector} ${attributeSelector("phx-feedback-for", `${field.attribs.name}`)}`;
    // For an engine without `:has()`.
    const label = field.attribs.id && `label${attributeSelector("for", field.attribs.id)}`;
    for (const each of label ? [nameOf(field), label] : [nameOf(field)]) yield `${each} ~ *`;
    yield `${formSelector} ${tagOf(error)}`;
  }
}
