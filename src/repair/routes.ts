// Repairs a path in the test that no longer has a route.
import type { ProjectFacts, Route } from "../project/facts.ts";
import { routeFor } from "../project/routes.ts";
import { changeOf, isWithin, replaceLiteral, type TestSource } from "./source.ts";
import { isAction, isSame, overlap, says, termsOf } from "./terms.ts";
import type { Diagnosis, Literal, Repair } from "./trace.ts";

/** Stands for an interpolation. Its digit makes it a record's id. */
const HOLE = "0\0";

const SURE = 0.7;
const LEAD = 0.1;
const POSSIBLE = 0.4;

const pathOf = ({ parts }: Literal) =>
  parts.map((part) => (typeof part === "string" ? part : HOLE)).join("");
const segmentsOf = (path: string) =>
  path
    .replace(/[?#].*/s, "")
    .split("/")
    .filter(Boolean);
const isValue = (segment: string) => /\d/.test(segment);
const isParam = (segment: string) => /^[:*]/.test(segment);

/** `line` is where the test failed. `oldRoutes` are those of its last passing run. */
export function movedRoute(
  source: TestSource,
  line: number,
  facts: ProjectFacts,
  oldRoutes?: Route[],
): Diagnosis | undefined {
  const visited = source.sites
    .filter(({ name }) => /^(visit|live|get|assert_path|follow_redirect)$/.test(name))
    .flatMap(({ args }) => args);
  const paths = source.literals.filter(
    (each) =>
      pathOf(each).startsWith("/") &&
      (each.sigil === "p" || visited.some(({ start }) => start === each.start)),
  );
  const dead = paths.filter((each) => isDead(pathOf(each), facts));
  const own = dead.filter((each) => isWithin(each, source.test));
  // The failure may be in a helper or a set-up of the file.
  const first = dead.find((each) => each.line === line) ?? own.find((each) => each.line <= line);
  if (!first) return undefined;

  const ranked = (literal: Literal) => candidatesFor(pathOf(literal), facts, oldRoutes);
  const sureOf = (literal: Literal) => sureAmong(ranked(literal));
  const repairTo = (route: Route): Repair => {
    const edit = rewritePath(first, route);
    // With the old path, a `refute_path` could never fail.
    const others = own.flatMap((each) => {
      const target = pathOf(each) === pathOf(first) ? route : sureOf(each);
      return each !== first && target ? rewritePath(each, target) : [];
    });
    return { cause: changeOf(source, edit).replaceAll("~p", ""), edits: [edit, ...others] };
  };
  const sure = sureOf(first);
  if (sure) return { kind: "repair", repair: repairTo(sure) };
  const message = `No route matches ${source.text.slice(first.start, first.end)}.`;
  const choices = ranked(first).map(({ route }) => repairTo(route));
  return choices.length > 0 ? { kind: "question", message, choices } : { kind: "broken", message };
}

/** Where a path may have moved: one clear match, or else the candidates to choose from. */
export function newPathsFor(path: string, facts: ProjectFacts): string[] {
  const candidates = candidatesFor(path, facts);
  const sure = sureAmong(candidates);
  return (sure ? [sure] : candidates.map(({ route }) => route)).map((each) => pathOn(each, path));
}

function sureAmong([best, next]: { route: Route; score: number }[]): Route | undefined {
  const isSure = best && best.score >= SURE && best.score - (next?.score ?? 0) >= LEAD;
  return isSure ? best.route : undefined;
}

export function isDead(path: string, facts: ProjectFacts): boolean {
  const methods = new Set(facts.routes.map(({ method }) => method));
  // `/products/new` must not count as a match for `/products/:id`.
  const isRouted = (method: string) => {
    const params = routeFor(facts, path, method)?.params;
    return params && !isAction(params.id ?? "");
  };
  return !/\.\w+$/.test(path) && ![...methods].some(isRouted);
}

function candidatesFor(path: string, facts: ProjectFacts, oldRoutes?: Route[]) {
  const old = oldRoutes && routeFor({ ...facts, routes: oldRoutes }, path)?.route;
  const segments = segmentsOf(path);
  return facts.routes
    .filter(({ method }) => method === "GET")
    .filter(
      (route) => segmentsOf(route.path).filter(isParam).length === segments.filter(isValue).length,
    )
    .filter((route) => !oldRoutes?.some((each) => each.path === route.path))
    .map((route) => {
      const isKept = old?.module === route.module && old.action === route.action;
      return { route, score: isKept ? 2 : scoreOf(segments, route) };
    })
    .filter(({ score }) => score >= POSSIBLE)
    .sort((one, other) => other.score - one.score)
    .slice(0, 4);
}

/** Scores a route by how many of the old path's words are in its path or its module's name. */
function scoreOf(segments: string[], { path, module, action = "" }: Route): number {
  const wordsOf = (all: string[]) =>
    termsOf(all.filter((each) => !isValue(each) && !isParam(each)).join(" "));
  const [old, now] = [wordsOf(segments), wordsOf(segmentsOf(path))];
  const named = [...termsOf(module.split(".").slice(1).join(" ") || module), ...termsOf(action)];
  const [last = "", lastNow = ""] = [segments.at(-1), segmentsOf(path).at(-1)];
  if (isValue(last) !== isParam(lastNow)) return 0;
  const actions = (terms: string[]) => terms.filter(isAction);
  const keepsAction =
    actions(old).every((term) => says([...now, ...named], term)) &&
    actions(now).every((term) => says(old, term));
  // The last noun says what the page is about. Those before it are a scope, such as /admin.
  const [subject, subjectNow] = [old, now].map((terms) =>
    terms.findLast((term) => !isAction(term)),
  );
  if (!keepsAction) return 0;
  if (isSame(old, now)) return 1;
  const likeness = 0.25 * overlap(old, now);
  if (subject === subjectNow) return SURE + likeness;
  // A renamed route has the old noun in its module but not in its path. That rules out
  // /products/:id/reviews, which has "product" in both.
  const isRenamed = !!subject && named.includes(subject) && !now.includes(subject);
  return isRenamed && !named.includes(subjectNow ?? "") ? SURE + likeness : 0;
}

/** The route's path, with the values and the query of the old one. */
function pathOn(route: Route, old: string): string {
  const values = segmentsOf(old).filter(isValue);
  const segments = segmentsOf(route.path).map((each) => (isParam(each) ? values.shift() : each));
  return `/${segments.join("/")}${/[?#].*/s.exec(old)?.[0] ?? ""}`;
}

function rewritePath(literal: Literal, route: Route) {
  const codes = literal.parts.filter((part) => typeof part !== "string");
  const pieces = pathOn(route, pathOf(literal)).split(HOLE);
  return replaceLiteral(
    literal,
    pieces.flatMap((piece, index) => [piece, ...codes.slice(index, index + 1)]),
  );
}
