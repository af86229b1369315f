// Decides what to do about a failed test: a repair, a question, or nothing. See docs/fix.md.
import { CONTROL_WORDS } from "../analysis/conventions.ts";
import { allElements, only, select } from "../analysis/pages/select.ts";
import type { TestPage } from "../analysis/pages/test-page.ts";
import { stringLiteral } from "../export/elixir/syntax/literal.ts";
import type { Element } from "../html/tree.ts";
import { isDisabled } from "../page/controls.ts";
import { errorOn, failedCheck, missingText } from "./assertions.ts";
import type { FailedTest } from "./failed-test.ts";
import { describeElement, profileOf, roleOf } from "./profile.ts";
import { callAt, describeQuery, find, parsePage, type Query, queryOf } from "./query.ts";
import { relocate } from "./relocate.ts";
import { newRequiredFields } from "./required.ts";
import { type BrokenCall, rewrite } from "./rewrite.ts";
import { movedRoute } from "./routes.ts";
import { insertAt, insertCalls, isWithin, type TestSource } from "./source.ts";
import type { Diagnosis, Repair, TracedCall } from "./trace.ts";
import { renamedOption, renamedParam } from "./values.ts";

/** Calls that stay on the same page. */
const STAYS = /^(fill_in|select|check|uncheck|choose|upload|within|(assert|refute)_\w+|render)$/;
const CHECKS = /^(assert_has|has_element\?|render|within)$/;

export function diagnose(test: FailedTest): Diagnosis {
  const { source, calls, failure, facts } = test;
  const { line = 0, missing } = failure;
  const last = calls.at(-1);
  const isUntrue = last?.result?.isFalse && failure.message.includes("Expected truthy");
  const raised = last && (!last.result || isUntrue) ? last : undefined;
  const failed = raised?.name === "within" ? firstInside(raised, source) : raised;
  const latest = calls.flatMap((call) => call.result?.page ?? call.page ?? []).at(-1);
  const seen = missing ? { kind: "page" as const, html: missing.html } : latest;
  const page = seen && parsePage(seen);
  const error = page && errorOn(page);
  const cause = [page && dialogNote(calls, page), failure.message].filter(Boolean).join("\n");
  const otherwise: Diagnosis = { kind: "broken", message: error ?? cause };

  const route = facts && movedRoute(source, line, facts, test.earlierRoutes);
  if (route?.kind === "repair" || (route && !page)) return route;
  if (!page) return route ?? otherwise;
  if ((latest?.status ?? 0) >= 400)
    return route ?? { kind: "broken", message: `The server answered with ${latest?.status}.` };
  const required = newRequiredFields(test, page);
  if (required) return required;

  // LiveViewTest looks for an element only when the next call uses it.
  const isLazy = failed && /^(render_|render$|has_element\?$)/.test(failed.name) && !failed.page;
  const call = isLazy ? calls.findLast(({ name }) => /^(element|form)$/.test(name)) : failed;
  const own = call?.page && parsePage(call.page);
  if (failed && call && own) {
    if (CHECKS.test(failed.name))
      return (!error && failedCheck(source, call, own)) || route || otherwise;
    const [query, site] = [queryOf(call), source.sites[call.site]];
    const found = query && site && brokenCall(test, { source, call, site, query, page: own });
    if (found) return found;
  }
  return (
    route ?? ((missing && !error && missingText(source, line, missing.expected, page)) || otherwise)
  );
}

/** A new confirmation dialog looks the same as a bug that blocks the action, so only mention it. */
function dialogNote(calls: TracedCall[], page: TestPage): string | undefined {
  const last = calls.findLastIndex(({ name }) => !STAYS.test(name) && name !== "has_element?");
  if (!/^(click_\w+|render_click)$/.test(calls[last]?.name ?? "")) return undefined;
  const seen = calls.slice(0, last + 1).findLast((call) => call.page)?.page;
  const before = seen && parsePage(seen);
  const dialogsOn = ({ root }: TestPage) => select(root, "dialog, [role$=dialog]");
  const isNew = before && dialogsOn(page).length > dialogsOn(before).length;
  return isNew
    ? "The last click opened a dialog. If that is a new step, add it to the test."
    : undefined;
}

/** PhoenixTest raises if a `within` matches nothing. Diagnose the first call inside it instead. */
function firstInside(within: TracedCall, { sites }: TestSource): TracedCall {
  const [outer, inner] = sites.slice(within.site);
  const call = outer && inner && isWithin(inner, outer) && callAt(inner);
  if (!call || !queryOf(call)) return within;
  const scopes = [...within.scopes, { site: within.site, selector: `${within.args[0]}` }];
  return { ...call, site: within.site + 1, scopes, page: within.page };
}

function brokenCall(test: FailedTest, broken: BrokenCall): Diagnosis | undefined {
  const { call, query, page } = broken;
  const element = find(query, page);
  if (element && isDisabled(element))
    return { kind: "broken", message: `${capital(describeElement(element))} is disabled.` };
  if (element && query.role === "select") return renamedOption(broken, element);
  const param = element && query.role === "form" ? renamedParam(broken, element) : undefined;
  if (element && param?.kind !== "broken") return param;

  const found = relocate({ query, old: test.earlier(call), ...neighbours(test, broken) }, page);
  if (param && (found.kind !== "found" || found.element === element)) return param;
  const sought = describeQuery(query);
  const error = errorOn(page);
  if (found.kind === "found") {
    const repair = rewrite(broken, found.element);
    if (repair) return { kind: "repair", repair };
    const message = `${capital(sought)} is now ${describeElement(found.element)}, but this call cannot be rewritten to find it.`;
    return { kind: "manual", message };
  }
  const message = [`${capital(sought)} is not on the page.`, error].filter(Boolean).join(" ");
  if (found.kind === "gone") {
    const opening = !error && openFirst(broken);
    return opening
      ? { kind: "repair", repair: { ...opening, otherwise: message } }
      : { kind: "broken", message };
  }
  const choices = found.elements.flatMap((each) => {
    const repair = rewrite(broken, each);
    const name = describeElement(each);
    if (!repair || repair.cause.includes(name.replace(/^the \w+ /, ""))) return repair ?? [];
    return { ...repair, cause: `${repair.cause} (${name})` };
  });
  const question = `No element clearly matches ${sought}. It may have been removed.`;
  const names = found.elements.map(describeElement).join(", or ");
  return choices.length > 0
    ? { kind: "question", message: question, choices }
    : { kind: "manual", message: `${question} It may be ${names}.` };
}

/** The test's other queries on the same page, before and after this call. */
function neighbours({ calls, source }: FailedTest, { call, site }: BrokenCall) {
  const earlier = calls.slice(0, calls.includes(call) ? calls.indexOf(call) : undefined);
  const before = earlier.slice(earlier.findLastIndex(({ name }) => !STAYS.test(name)) + 1);
  const later = source.sites.filter(
    (each) => each.start > site.start && isWithin(each, source.test),
  );
  const leaves = STAYS.test(site.name) ? later.findIndex(({ name }) => !STAYS.test(name)) : -1;
  const known = (queries: (Query | undefined)[]) => queries.flatMap((query) => query ?? []);
  return {
    before: known(before.map(queryOf)),
    after: known(
      later
        .slice(0, leaves + 1)
        .map(callAt)
        .map((next) => next && queryOf(next)),
    ),
  };
}

/** The control may be in a dialog or a menu that is rendered only once it has been opened. */
function openFirst({ source, site, query, page }: BrokenCall): Repair | undefined {
  const opener = only(allElements(page.root).filter((each) => isOpener(each, page)));
  const text = opener && profileOf(opener).name;
  if (!opener || !text || query.scope) return undefined;
  const cause = `${capital(describeQuery(query))} is behind ${JSON.stringify(text)}`;
  if (query.role !== "element" && query.role !== "form") {
    const click = `click_${roleOf(opener)}(${stringLiteral(text)})`;
    return { cause, edits: [insertCalls(source, site, [click])] };
  }
  // LiveViewTest needs a statement of its own, above the one that begins with the view.
  const before = source.text.slice(0, site.start);
  const above = /^([ \t]*)(?:assert )?(\w+)\s*\|>\s*$/m.exec(
    before.slice(-200).replace(/^.*\n/, ""),
  );
  const [whole, margin, view] = (above && before.endsWith(above[0]) && above) || [];
  if (!whole) return undefined;
  const element = `element(${stringLiteral(opener.name)}, ${stringLiteral(text)})`;
  const ending = source.text.includes("\r\n") ? "\r\n" : "\n";
  const statement = `${margin}${view} |> ${element} |> render_click()${ending}`;
  return { cause, edits: [insertAt(before.length - whole.length, statement)] };
}

function isOpener(element: Element, { live }: TestPage): boolean {
  const { role, target, row } = profileOf(element);
  if (!live || row || !target || (role !== "button" && role !== "link")) return false;
  const { "aria-haspopup": popup, "aria-expanded": expanded, "phx-click": click } = element.attribs;
  return !!click && (!!popup || expanded === "false" || CONTROL_WORDS.opens.test(target));
}

const capital = (text: string) => text.charAt(0).toUpperCase() + text.slice(1);
