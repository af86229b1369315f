// What a call looks for, and what its library finds.
import { memoize } from "../analysis/memo.ts";
import { only, select } from "../analysis/pages/select.ts";
import type { TestPage } from "../analysis/pages/test-page.ts";
import { childElements, type Element } from "../html/tree.ts";
import { findInView } from "../libraries/live-view-test.ts";
import { findAll, findButton, findByLabel } from "../libraries/phoenix-test/query.ts";
import { NEWEST } from "../libraries/versions.ts";
import { fieldKind } from "../page/controls.ts";
import { parseAs } from "../recording/pages/parse.ts";
import { type ElementKind, isField } from "./profile.ts";
import type { Argument, Site, TracedCall, TracedPage, Value } from "./trace.ts";

export interface Query {
  /** "element" is for LiveViewTest's `element/3`, which can match any element. */
  role: ElementKind;
  /** The selectors of the `within` calls around it, joined. */
  scope?: string;
  selector?: string;
  text?: string;
  /** A label may be given by a part of its text. */
  partial?: boolean;
  /** The params that `form/3` is given. */
  params?: string[];
}

const ROLES: Record<string, ElementKind> = {
  click_link: "link",
  click_button: "button",
  fill_in: "text",
  select: "select",
  check: "checkbox",
  uncheck: "checkbox",
  choose: "radio",
  upload: "file",
  element: "element",
  form: "form",
};

type Call = Pick<TracedCall, "name" | "args" | "scopes">;

export function optionsIn({ args }: Call): Record<string, Value> {
  const last = args.at(-1);
  return typeof last === "object" && !Array.isArray(last) ? last : {};
}

/** The positions of the selector and the text among a call's arguments. */
export function placesIn(call: Call): { selector?: number; text?: number | "from" } {
  const count = call.args.filter((arg) => typeof arg === "string").length;
  if (/^(element|form)$/.test(call.name)) return { selector: 0, text: count > 1 ? 1 : undefined };
  if ("from" in optionsIn(call)) return { selector: count > 1 ? 0 : undefined, text: "from" };
  return count > (call.name === "upload" ? 2 : 1) ? { selector: 0, text: 1 } : { text: 0 };
}

export function queryOf(call: Call): Query | undefined {
  const role = ROLES[call.name];
  if (!role) return undefined;
  const options = optionsIn(call);
  const places = placesIn(call);
  const [selector, text] = [places.selector, places.text].map((place) => {
    const value = place === "from" ? options.from : call.args[place ?? -1];
    return typeof value === "string" ? value : undefined;
  });
  // A regular expression as the text filter is not supported.
  if (role === "element" && Array.isArray(call.args[1])) return undefined;
  const scope = call.scopes.map((each) => each.selector).join(" ") || undefined;
  const params = role === "form" ? paramsIn(options) : undefined;
  return { role, scope, selector, text, params, partial: options.exact === "false" };
}

function paramsIn(value: Value, name = ""): string[] {
  if (typeof value === "string" || Array.isArray(value)) return [name];
  return Object.entries(value).flatMap(([key, inner]) =>
    paramsIn(inner, name ? `${name}[${key}]` : key),
  );
}

/** Builds a call that has not run from its source, if its arguments are plain strings. */
export function callAt({ name, args }: Site): Call | undefined {
  const plain = (arg: Argument) =>
    arg.kind === "text" && arg.parts.every((part) => typeof part === "string")
      ? arg.parts.join("")
      : undefined;
  const texts = args.filter(({ kind }) => kind !== "pair").map(plain);
  const options = args.flatMap((arg) =>
    arg.kind === "pair" ? [[arg.key, plain(arg.value) ?? ""]] : [],
  );
  if (texts.length === 0 || texts.includes(undefined)) return undefined;
  return { name, args: [...(texts as string[]), Object.fromEntries(options)], scopes: [] };
}

export const parsePage = memoize(({ kind, html, path }: TracedPage): TestPage | undefined => {
  const tree = parseAs(kind, html);
  const [root] = childElements(tree);
  const url = new URL("http://localhost");
  url.pathname = path ?? "/";
  const live = kind === "view";
  return root && { url, live, root, [live ? "view" : "document"]: tree, engine: "lazy-html" };
});

/** The one element that the call finds. With none or several, the library raises. */
export function find(query: Query, page: TestPage): Element | undefined {
  const roots = query.scope ? select(page.root, query.scope) : [page.root];
  return only([...new Set(roots.flatMap((root) => findIn(root, query, page) ?? []))]);
}

function findIn(root: Element, query: Query, page: TestPage): Element | undefined {
  const { role, selector, text = "", partial } = query;
  // Assume the newest release. If an older one matches differently, the next run will show it.
  const scope = { page, root, features: NEWEST };
  if (isField(role)) {
    const selectors = selector ? [selector] : ['input:not([type="hidden"])', "textarea", "select"];
    const field = findByLabel(scope, selectors, text, !partial);
    return field && fieldKind(field) === role ? field : undefined;
  }
  if (role === "button" && !selector) return findButton(scope, text);
  const isPhoenixTests = role === "button" || (role === "link" && !page.live);
  return isPhoenixTests
    ? only(findAll(scope, selector ?? "a", text))
    : findInView(root, selector ?? "a", text);
}

/** What the call looks for, as a message names it. */
export function describeQuery({ role, scope, selector, text }: Query): string {
  const kind = isField(role) ? "field" : role;
  const where = scope && `in ${scope}`;
  return [`the ${kind}`, text && JSON.stringify(text), selector && `(${selector})`, where]
    .filter(Boolean)
    .join(" ");
}
