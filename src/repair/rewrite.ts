// Rewrites a call so that it finds an element.
import { select } from "../analysis/pages/select.ts";
import type { TestPage } from "../analysis/pages/test-page.ts";
import { ancestors, type Element } from "../html/tree.ts";
import { defaultButton, isSubmitButton } from "../page/controls.ts";
import { hasRecordNumber } from "../selector/parts/stability.ts";
import { locatorsOf, type QueryParts, renamedIn } from "./locators.ts";
import { isField, profileOf, roleOf } from "./profile.ts";
import { find, placesIn, type Query } from "./query.ts";
import {
  type Binding,
  bindingsOf,
  changeOf,
  codeOf,
  insertAt,
  isWithin,
  literalFor,
  optionAt,
  partsOf,
  replaceLiteral,
  rewriteLiteral,
  splitAtValues,
  type TestSource,
} from "./source.ts";
import type { Literal, Repair, Site, TextEdit, TracedCall } from "./trace.ts";

export interface BrokenCall {
  source: TestSource;
  call: TracedCall;
  site: Site;
  query: Query;
  page: TestPage;
}

type Part = keyof QueryParts;
const PARTS: Part[] = ["scope", "selector", "text"];

/** Undefined if no locator finds the element, or if the call's arguments are not literals. */
export function rewrite(broken: BrokenCall, element: Element): Repair | undefined {
  const { source, site, page } = broken;
  if (site.name === "click_button" && page.live && isShadowed(element)) return undefined;
  const swapped = swappedVerb(broken, element);
  const query = { ...broken.query, role: swapped?.role ?? broken.query.role };
  const literals = literalsOf(broken);
  const bindings = PARTS.flatMap((part) => {
    const [literal, value] = [literals[part], currentValue(broken, part)];
    return (literal && value && bindingsOf(literal, value)) || [];
  });

  for (const locator of locatorsOf(
    element,
    query,
    page,
    bindings.map(({ value }) => value),
  )) {
    if (find({ ...query, ...locator }, page) !== element) continue;
    if (isField(query.role) && !locator.text) continue;
    if (leavesOthersOut(broken, locator) || hidesForm(locator, element, page)) continue;
    const changed = PARTS.filter((part) => (locator[part] ?? "") !== (query[part] ?? ""));
    const made = changed.map((part) => editsFor(broken, part, locator, literals[part], bindings));
    if (made.includes(undefined)) continue;
    const edits = [...(swapped?.edit ? [swapped.edit] : []), ...(made.flat() as TextEdit[])];
    if (edits.length === 0) return undefined;
    const replaces = edits.every(({ start, end }) => start < end);
    const cause = replaces
      ? edits.map((edit) => changeOf(source, edit)).join(", ")
      : `${site.name} ${JSON.stringify(query.text ?? query.selector)} is narrowed to ${locator.scope ?? locator.selector}`;
    const old = [query.scope, query.selector].filter(Boolean).join(" ");
    return { cause, edits: [...edits, ...followRenames(source, old, element, page, site)] };
  }
  return undefined;
}

/** On a live page PhoenixTest also sends the form's first button, as if that had been clicked. */
function isShadowed(button: Element): boolean {
  const { form } = profileOf(button);
  const name = form && isSubmitButton(button) && defaultButton(form)?.attribs.name;
  return !!name && !button.attribs["phx-click"] && name !== button.attribs.name;
}

/** PhoenixTest looks for a control's form inside the `within`. */
function hidesForm({ scope }: QueryParts, element: Element, { root }: TestPage): boolean {
  const { form, role } = profileOf(element);
  if (!scope || !form || !(isField(role) || isSubmitButton(element))) return false;
  return !select(root, scope).some((each) => each === form || ancestors(form).includes(each));
}

/** Swaps `click_link` and `click_button` if a link became a button, or the reverse. */
function swappedVerb({ query, site }: BrokenCall, element: Element) {
  const role = roleOf(element);
  if (!/^(link|button)$/.test(query.role) || role === query.role) return undefined;
  if (role !== "link" && role !== "button") return undefined;
  const edit = { start: site.start, end: site.start + site.name.length, text: `click_${role}` };
  return { role, edit };
}

function currentValue({ call, query }: BrokenCall, part: Part): string | undefined {
  return part === "scope" ? call.scopes.at(-1)?.selector : query[part];
}

function literalsOf(broken: BrokenCall): Partial<Record<Part, Literal>> {
  const { source, call, site } = broken;
  const places = placesIn(call);
  const args = {
    scope: source.sites[call.scopes.at(-1)?.site ?? -1]?.args[0],
    selector: site.args[places.selector ?? -1],
    text:
      places.text === "from" ? optionAt(site.args, "from")?.value : site.args[places.text ?? -1],
  };
  const entries = PARTS.map((part) => {
    const value = currentValue(broken, part);
    return [part, value === undefined ? undefined : literalFor(source, args[part], value)];
  });
  return Object.fromEntries(entries);
}

/** Whether a new scope would exclude elements that earlier calls in the same `within` found. */
function leavesOthersOut({ source, call, site, query, page }: BrokenCall, { scope }: QueryParts) {
  const within = source.sites[call.scopes.at(-1)?.site ?? -1];
  if (!within || !scope || !query.scope || scope === query.scope) return false;
  const hasEarlier = source.sites.some(
    (each) => each !== within && isWithin(each, within) && each.start < site.start,
  );
  const holdsOld = select(page.root, scope).some((each) => select(each, `${query.scope}`)[0]);
  return hasEarlier && !holdsOld;
}

function editsFor(
  broken: BrokenCall,
  part: Part,
  locator: QueryParts,
  literal: Literal | undefined,
  bindings: Binding[],
): TextEdit[] | undefined {
  const { site, call } = broken;
  const old = currentValue(broken, part);
  const outer = call.scopes.slice(0, -1).map(({ selector }) => `${selector} `);
  const whole = locator[part] ?? "";
  if (part === "scope" && !whole.startsWith(outer.join(""))) return undefined;
  const value = part === "scope" ? whole.slice(outer.join("").length) : whole;
  // An id of this run's records must not be written into the test.
  const fixed = splitAtValues(value, bindings).filter((_, index) => index % 2 === 0);
  if (part !== "text" && fixed.some((text) => hasRecordNumber(text) && !old?.includes(text)))
    return undefined;

  if (old !== undefined) {
    const edit = literal && rewriteLiteral(literal, old, value);
    return edit && [edit];
  }
  const [first] = site.args;
  const parts = partsOf(value, bindings);
  if (!parts || !first || !isWithin(first, site) || part === "text") return undefined;
  const code = codeOf(parts);
  if (part === "selector") return [insertAt(first.start, `${code}, `)];
  const isQualified = broken.source.text[site.start - 1] === ".";
  if (site.subject || site.captured || isQualified) return undefined;
  return [
    insertAt(site.start, `within(${code}, &`),
    insertAt(first.start, "&1, "),
    insertAt(site.end, ")"),
  ];
}

/** Renames an id in the test's assertions too. With the old one, a `refute` could never fail. */
export function followRenames(
  source: TestSource,
  selector: string,
  element: Element,
  { root }: TestPage,
  except: Site,
): TextEdit[] {
  const stem = (name: string) =>
    name.replace(/[\da-f-]*\d[\da-f-]*$/, (id) => id.match(/^[a-f]*-/)?.[0] ?? "");
  const renames = renamedIn(selector, element, root)?.renames ?? [];
  return source.sites.flatMap((site) => {
    const [literal] = site.args;
    const isCheck = /^(assert_has|refute_has|has_element\?)$/.test(site.name);
    if (site === except || !isCheck || literal?.kind !== "text" || !isWithin(site, source.test))
      return [];
    const rename = (text: string, isLast: boolean) =>
      text.replace(/(?<=[#."'=])[\w-]+/g, (name, index) => {
        const isOpen = !isLast && index + name.length === text.length;
        const match = renames.find(({ from }) => name === (isOpen ? stem(from) : from));
        return match ? (isOpen ? stem(match.to) : match.to) : name;
      });
    const parts = literal.parts.map((part, index, all) =>
      typeof part === "string" ? rename(part, index === all.length - 1) : part,
    );
    const isChanged = parts.some((part, index) => part !== literal.parts[index]);
    return isChanged ? [replaceLiteral(literal, parts)] : [];
  });
}
