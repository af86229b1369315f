// What Phoenix.LiveViewTest finds and sends. Where it would raise, these functions return nothing.

import { memoize, memoizeAll } from "../analysis/memo.ts";
import { type Message, request } from "../analysis/messages/messages.ts";
import {
  decode,
  merged,
  parseJson,
  type Values,
  valuesOfJson,
} from "../analysis/messages/values.ts";
import { plainText } from "../analysis/pages/content.ts";
import {
  allElements,
  only,
  select,
  selectWithText,
  type TextRule,
} from "../analysis/pages/select.ts";
import { appUrl, type TestPage } from "../analysis/pages/test-page.ts";
import { textContent } from "../html/text.ts";
import { attribute, type Element, elementsIn, hasAttribute, rootOf } from "../html/tree.ts";
import { optionsOf } from "../page/controls.ts";
import { closest } from "../page/page.ts";
import { parseUrl } from "../page/url.ts";
import { asFlokiText, selectInTemplates } from "./floki/tree.ts";
import { type Features, NEWEST } from "./versions.ts";

/** The text that a text filter sees. */
export const viewText = ({ lazyViews }: Features): TextRule =>
  lazyViews ? plainText : asFlokiText;

/** `element(view, selector, text)`, where `root` is the view's container. */
export function findInView(root: Element, selector: string, text = "", features = NEWEST) {
  const textOf = viewText(features);
  const hidden = features.lazyViews ? [] : selectInTemplates(root, selector);
  if (hidden.some((each) => textOf(each).includes(text))) return undefined;
  return only(selectWithText(root, selector, text, textOf));
}

type Command = [name: string, options: Record<string, unknown> | undefined];

/** A binding's JS commands. A plain event name is one push. */
export function commandsOf(binding = ""): Command[] {
  if (!binding.startsWith("[")) return binding ? [["push", { event: binding }]] : [];
  const commands = parseJson(binding);
  return Array.isArray(commands) ? (commands.filter(Array.isArray) as Command[]) : [];
}

export function bindingOf(element: Element, type: string): string | undefined {
  const onWindow = type.startsWith("key") ? attribute(element, `phx-window-${type}`) : undefined;
  return attribute(element, `phx-${type}`) ?? onWindow;
}

/** The container of the nested LiveView that holds the element. */
export function nestedViewOf(element: Element, page: TestPage): Element | undefined {
  const view = closest(
    element,
    (each) => each !== element && hasAttribute(each, "data-phx-session"),
  );
  return view === page.root ? undefined : view;
}

/** What `render_click` and the like send for an element, including the `values` they collect. */
export function eventsOf(
  element: Element,
  type: string,
  page: TestPage,
  {
    values = ownValues(element),
    extra = new Map(),
    view,
  }: { values?: Values; extra?: Values; view?: string } = {},
): Message[] | undefined {
  if (hasAttribute(element, "disabled")) return undefined;
  const messages = commandsOf(bindingOf(element, type)).flatMap(
    ([name, options = {}]): Message[] => {
      if (name === "patch" || name === "navigate") return linkTo(String(options.href), name, page);
      if (name !== "push") return [];
      const pushed = type === "change" || type === "submit" ? [] : valuesOfJson(options.value);
      const all = new Map([...values, ...pushed, ...extra]);
      const targets = componentsOf(options.target ?? attribute(element, "phx-target"), page);
      const event = String(options.event);
      return targets.map((component) => ({
        kind: "event",
        type,
        event,
        values: all,
        ...(element.name === "form" && { implied: [...ownValues(element).keys()] }),
        view,
        component,
      }));
    },
  );
  const href = element.name === "a" && type === "click" ? attribute(element, "href") : undefined;
  if (messages.length === 0 && href !== undefined) {
    messages.push(...linkTo(href, attribute(element, "data-phx-link"), page));
  }
  return messages.length > 0 ? messages : undefined;
}

function linkTo(href: string, kind: string | undefined, page: TestPage): Message[] {
  const url = kind === "patch" ? parseUrl(href, page.url.href) : appUrl(href, page);
  if (!url) return [];
  return [kind === "patch" ? { kind, url } : request("GET", url)];
}

function componentsOf(target: unknown, { root }: TestPage): (number | undefined)[] {
  if (target === undefined) return [undefined];
  if (/^\d+$/.test(String(target))) return [Number(target)];
  const ids = select(root, String(target)).map((each) => attribute(each, "data-phx-component"));
  return ids.length > 0 ? ids.map((id) => (id ? Number(id) : undefined)) : [undefined];
}

function ownValues({ attribs }: Element): Values {
  const own = Object.entries(attribs).filter(([name]) => /^(value$|phx-value-)/.test(name));
  return new Map(own.map(([name, value]) => [name.replace("phx-value-", ""), value]));
}

const fieldsOf = memoize((form: Element): Element[] => {
  const id = attribute(form, "id");
  const tied =
    id === undefined ? [] : elementsIn(rootOf(form), ({ attribs }) => attribs.form === id);
  return [...allElements(form).filter((each) => !tied.includes(each)), ...tied].filter(
    (each) => /^(input|select|textarea)$/.test(each.name) && !hasAttribute(each, "disabled"),
  );
});

/** The values that a form has as rendered. */
export const formDefaults = memoizeAll((form: Element, features: Features = NEWEST) =>
  decode(fieldsOf(form).flatMap((field) => fieldDefaults(field, features))),
);

/** The form's rendered values plus its `phx-value-*` attributes, which an event also sends. */
export function eventDefaults(form: Element, features = NEWEST): Values {
  return merged(formDefaults(form, features), ownValues(form));
}

const inputValue = ({ attribs }: Element, { lazyViews }: Features) =>
  attribs.value ?? (attribs.type === "checkbox" && lazyViews ? "on" : "");

export function fieldDefaults(field: Element, features = NEWEST): [string, string][] {
  const { name, type = "text" } = field.attribs;
  if (name === undefined) return [];
  if (field.name === "textarea") return [[name, textContent(field).replace(/^\n/, "")]];
  if (field.name === "select") {
    const options = optionsOf(field);
    const selected = options.filter((each) => hasAttribute(each, "selected"));
    const several = hasAttribute(field, "multiple") || Number(field.attribs.size) > 1;
    const one = selected.at(-1) ?? options.find((each) => !hasAttribute(each, "disabled"));
    return (several ? selected : [one ?? []].flat()).map((each) => [
      name,
      each.attribs.value ?? "",
    ]);
  }
  // LiveViewTest sends an empty value for a file input. Omit it: no handler takes it for an upload.
  if (/^(image|submit|file)$/.test(type)) return [];
  if (/^(radio|checkbox)$/.test(type) && !hasAttribute(field, "checked")) return [];
  return [[name, inputValue(field, features)]];
}

/** Whether `form/3` accepts the value: a field has the name, and any fixed choices include it. */
export function formAccepts(
  form: Element,
  name: string,
  value: unknown,
  features = NEWEST,
): boolean {
  const fields = fieldsOf(form).filter((each) => each.attribs.name === name);
  const types = fields.map((each) => (each.name === "input" ? each.attribs.type : each.name));
  if (fields.length === 0 || types.some((type) => type === "submit" || type === "image"))
    return false;
  if (!types.every((type) => /^(select|checkbox|radio|hidden)$/.test(type ?? ""))) return true;
  const offered = fields.flatMap((each) =>
    each.name === "select"
      ? optionsOf(each).map((option) => option.attribs.value ?? "")
      : [inputValue(each, features)],
  );
  return [value].flat().every((each) => offered.includes(each as string));
}

/** What `form(view, selector, given)` sends, before any extra values. */
export function formValues(form: Element, given: Values, features = NEWEST): Values | undefined {
  if (![...given].every(([name, value]) => formAccepts(form, name, value, features)))
    return undefined;
  return merged(eventDefaults(form, features), given);
}

/** Whether a form's action has this URL's path. */
export function actsAt({ attribs }: Element, { pathname }: URL, page: TestPage): boolean {
  return parseUrl(attribs.action ?? "", page.url.href)?.pathname === pathname;
}

/** The form that the browser posted because the answer to an event gave it `phx-trigger-action`. */
export function triggeredForm([event, next]: Message[], page: TestPage, likely?: Element) {
  if (event?.kind !== "event" || event.leavesPage || next?.kind !== "request" || !next.leavesPage)
    return undefined;
  const posts = (form: Element) => actsAt(form, next.url, page);
  // A button's click event followed by its plain form's request is not `phx-trigger-action`.
  if (likely && event.type === "click" && !hasAttribute(likely, "phx-submit")) return undefined;
  return likely && posts(likely) ? likely : only(select(page.root, "form[action]").filter(posts));
}
