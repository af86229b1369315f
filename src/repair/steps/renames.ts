// Renames a control, and the ids around it, in the recorded pages. The page that the test saw has
// different records, so it cannot always replace them.

import { allElements } from "../../analysis/pages/select.ts";
import { ancestors, type Element, elementsIn, rootOf } from "../../html/tree.ts";
import { closest } from "../../page/lookup.ts";
import type { Recording } from "../../recording/format.ts";
import { rewriteHtml } from "../../recording/pages/rewrite-html.ts";
import { ID_SUFFIX, isField, profileOf, roleOf, withoutIds } from "../profile.ts";
import type { FailedStep } from "./offer.ts";
import { replaceText, rewriteSteps } from "./rewrite-steps.ts";

export interface Renamed {
  recording: Recording;
  /** Such as `"Save Product" → "Save"`. */
  cause: string;
  /** Puts the new ids into a selector, or into code. */
  withNewIds(text: string): string;
}

const NAMING = /^(aria-label|title|value|placeholder|alt)$/;

const stemOf = (id = "") => id.replace(ID_SUFFIX, "");

/** Undefined if the two differ in neither their names nor their ids. */
export function renamed(failed: FailedStep, old: Element, now: Element): Renamed | undefined {
  const [from, to] = [profileOf(old).name, profileOf(now).name];
  const ids = newIds(old, now);
  const changes = [...ids].map(([one, other]) => `#${one} → #${other}`);
  if (from !== to) changes.unshift(`${JSON.stringify(from)} → ${JSON.stringify(to)}`);
  if (changes.length === 0 || old.name !== now.name || (from !== to && !(from && to)))
    return undefined;

  const isSame = (each: Element) => roleOf(each) === roleOf(old) && doesOf(each) === doesOf(old);
  const isItsLabel = (each: Element) =>
    each.name === "label" &&
    (allElements(each).some(isSame) || (!!old.attribs.id && each.attribs.for === old.attribs.id));
  const namesIt = isField(roleOf(old)) ? isItsLabel : isSame;
  const text = (source: string, parent?: Element) =>
    parent && closest(parent, namesIt) ? replaceText(source, from, to) : source;
  const attribute = (element: Element, name: string, value: string) => {
    const id = /^(id|for|form)$/.test(name) && ids.get(stemOf(value));
    if (id) return id + value.slice(stemOf(value).length);
    return NAMING.test(name) && value === from && closest(element, isSame) ? to : value;
  };
  const withNewIds = (code: string) =>
    code.replace(/#([\w-]+)/g, (whole, id: string) => {
      // In code, a record's id is an interpolation after the dash.
      const stem = stemOf(id).replace(/[-_]$/, "");
      return ids.has(stem) ? `#${ids.get(stem)}${id.slice(stem.length)}` : whole;
    });
  const recording = rewriteSteps(failed.recording, failed.key, {
    page: (html) => rewriteHtml(html, { text, attribute }),
    target: (target) => ({
      ...target,
      name: target.tag === old.name && target.name === from ? to : target.name,
      selectors: target.selectors.map(withNewIds),
    }),
  });
  return { recording, cause: changes.join(", "), withNewIds };
}

/** What a control sends, ignoring record ids. */
function doesOf(element: Element): string {
  return withoutIds(profileOf(element).target);
}

/**
 * Maps old ids to new ones, for the element and its ancestors. The old id must be gone from the
 * page, and the new one must not have been on it before.
 */
function newIds(old: Element, now: Element): Map<string, string> {
  const [had, has] = [old, now].map(
    (each) =>
      new Set(elementsIn(rootOf(each), () => true).map(({ attribs }) => stemOf(attribs.id))),
  ) as [Set<string>, Set<string>];
  const around = [now, ...ancestors(now)];
  const pairs = [old, ...ancestors(old)].flatMap((each, depth): [string, string][] => {
    const [one, other] = [stemOf(each.attribs.id), stemOf(around[depth]?.attribs.id)];
    const isRenamed = one && other && !has.has(one) && !had.has(other) && !one.startsWith("phx-");
    return isRenamed && each.name === around[depth]?.name ? [[one, other]] : [];
  });
  return new Map(pairs);
}
