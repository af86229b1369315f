import { collapseWhitespace } from "../../html/text.ts";
import { attribute, childElements, type Element } from "../../html/tree.ts";
import { closest } from "../../page/lookup.ts";
import { isLogin } from "../accounts.ts";
import { EVENT, PATH, singular } from "../conventions.ts";
import { memoize } from "../memo.ts";
import { isEvent } from "../messages/messages.ts";
import { inputTextsIn, textRunsIn } from "../pages/content.ts";
import { iterateSteps } from "../pages/folding.ts";
import { allElements, elementsNamed } from "../pages/select.ts";
import { pathAndQuery, type TestPage } from "../pages/test-page.ts";
import type { AnalyzedStep } from "../steps.ts";
import { submission, wasRejected } from "../submissions.ts";
import {
  inField,
  listedKind,
  type Reference,
  type Row,
  referencesAt,
  referencesInUrl,
  referencesOf,
  rowAround,
  rowsIn,
} from "./references.ts";

/** A record that the flow made, with the step after which it first showed. */
export interface Created extends Reference {
  step: AnalyzedStep;
}

/** Tells records that the flow creates apart from those already in the developer's database. */
export class CreatedRecords {
  #created = new Map<string, Created[]>();
  #byStep = new Map<AnalyzedStep, Created[]>();
  /** The latest render of each address. */
  #visited = new Map<string, Element>();
  #seen = new Map<string, Set<string>>();
  /** The typed values of each accepted form whose record has not shown yet. */
  #awaited: Set<string>[] = [];

  constructor(steps: AnalyzedStep[]) {
    let typed = new Set<string>();
    for (const step of iterateSteps("Finding new records", steps)) {
      const { page, after } = step;
      const linked = step.element && bySlug(step.element);
      if (linked) this.#adopt(linked, step);
      if (step.type === "fill" && step.value.trim()) typed.add(collapseWhitespace(step.value));
      if (page) this.#see(page);
      const creates = mayCreate(step);
      if (creates && typed.size > 0) this.#awaited = [typed, ...this.#awaited.slice(0, 20)];
      if (after) this.#findCreated(step, after, creates);
      if (after) this.#see(after);
      if (submission(step) && !wasRejected(step)) typed = new Set();
    }
  }

  created({ kind, id }: Reference): Created | undefined {
    return this.#created.get(id)?.find((each) => !kind || !each.kind || each.kind === kind);
  }

  createdBy(step: AnalyzedStep): Created[] {
    return this.#byStep.get(step) ?? [];
  }

  isId(text: string): boolean {
    return this.#seen.has(text);
  }

  /** Whether the element shows a record that the test's database lacks. */
  isExisting(element: Element, page: TestPage): boolean {
    const row = rowAround(element, page);
    return !!row && !this.created(row);
  }

  hasExistingRows(page: TestPage): boolean {
    return [...rowsIn(page).values()].some((row) => !this.created(row));
  }

  #see(page: TestPage): void {
    const { url, root } = page;
    if (this.#visited.get(pathAndQuery(url)) === root) return;
    this.#visited.set(pathAndQuery(url), root);
    for (const { kind, id } of [...referencesAt(url), ...mentionsIn(page)]) {
      if (!this.#seen.get(id)?.add(kind)) this.#seen.set(id, new Set([kind]));
    }
  }

  /** Treats a record that is linked by a slug as created, if its row shows a typed value. */
  #adopt(row: Row, step: AnalyzedStep): void {
    const { kind, id } = row;
    if (this.#awaited.some((typed) => likeliest([row], typed)))
      this.#created.set(id, [{ kind, id, step }]);
  }

  #isNew({ kind, id }: Reference): boolean {
    const kinds = this.#seen.get(id);
    return !kinds || (!!kind && !kinds.has(kind));
  }

  /** Gives a bare id the page's kind, so a new row 3 at `/todos` is not taken for project 3. */
  #withKind(row: Row, { url }: TestPage): Row {
    const isTaken = !row.kind && this.#seen.get(row.id)?.has("") === false;
    if (!isTaken || !this.#awaited.some((typed) => likeliest([row], typed))) return row;
    const kind = listedKind(url.pathname);
    // A record's own page, such as `/posts/3`, names no list.
    return /\d/.test(kind) ? row : { ...row, kind };
  }

  #findCreated(step: AnalyzedStep, after: TestPage, creates: boolean): void {
    const add = ({ kind, id }: Reference) => {
      const record = { kind, id, step };
      this.#created.set(id, [...(this.#created.get(id) ?? []), record]);
      this.#byStep.set(step, [...this.createdBy(step), record]);
    };
    const inPath = referencesAt(after.url).findLast((each) => this.#isNew(each));
    const claimed = creates && inPath;
    if (claimed) add(claimed);
    const samePage = this.#visited.has(pathAndQuery(after.url));
    const rows = mentionsIn(after)
      .map((row) => (samePage ? this.#withKind(row, after) : row))
      .filter((row) => this.#isNew(row) && !this.created(row));
    if (rows.length === 0 && !claimed) return;

    this.#awaited = this.#awaited.filter((typed, index) => {
      if (claimed && index === 0) return false;
      const row = likeliest(rows, typed);
      if (row && !this.created(row)) add(row);
      return !row;
    });
    // If the list gained exactly one row, that is the new record.
    const [only] = rows;
    const single = only && rows.every(({ id }) => id === only.id);
    if (creates && samePage && single && !this.created(only)) add(only);
  }
}

/** Rows, and the options that offer records. */
const mentionsIn = memoize((page: TestPage): Row[] => {
  const options = elementsNamed(page.root, "option").flatMap((element) => {
    const select = element.parent as Element;
    const reference = inField(select.attribs.name ?? "", element.attribs.value);
    return reference ? [{ ...reference, element }] : [];
  });
  return [...rowsIn(page).values(), ...options];
});

export function mayCreate(step: AnalyzedStep): boolean {
  if (step.sent.some((each) => isEvent(each, "click") && EVENT.creates.test(each.event)))
    return true;
  const sent = submission(step);
  if (!sent || isLogin(step) || wasRejected(step)) return false;
  return sent.kind === "request"
    ? sent.method === "POST"
    : !PATH.editForm.test(step.page?.url.pathname ?? "");
}

/** The row that shows the most typed values. The newest wins a tie. */
function likeliest(rows: Row[], typed: Set<string>): Row | undefined {
  const score = ({ element }: Row) =>
    [...textRunsIn(element), ...inputTextsIn(element)].filter(({ text }) => typed.has(text)).length;
  return rows
    .filter((row) => score(row) > 0)
    .sort((one, other) => score(other) - score(one) || Number(other.id) - Number(one.id) || 0)[0];
}

/** The record behind a slug link such as /posts/my-trip, if sibling rows link to other slugs. */
const bySlug = memoize((link: Element): Row | undefined => {
  const parts = (each: Element) => /^(.*\/(\w+)\/)([\w%-]+)$/.exec(each.attribs.href ?? "") ?? [];
  const [, prefix, kind = "", id = ""] = parts(link);
  const row = closest(link, "tr, article");
  if (!row?.parent || !/\p{L}-\p{L}/u.test(id) || referencesOf(link).length > 0) return undefined;
  const isLike = (each: Element) => parts(each)[1] === prefix && parts(each)[3] !== id;
  const isListed = childElements(row.parent).some(
    (each) => each !== row && each.name === row.name && allElements(each).some(isLike),
  );
  return isListed ? { kind: singular(kind), id, element: row } : undefined;
});

/** The records that a step needs, each with the element that shows it. */
export function referencesUsedBy(step: AnalyzedStep): (Reference & { element?: Element })[] {
  const { element, page, sent } = step;
  const inUrls = sent.flatMap((each) => ("url" in each ? referencesInUrl(each.url.href) : []));
  const [picked] = sent.flatMap((each) => (each.kind === "event" && each.liveSelect?.input) || []);
  const option = picked && inField(picked.attribs.name ?? "", picked.attribs.value);
  if (option) return [option];
  if (!element || !page) return inUrls;
  const row = rowAround(element, page);
  const name = attribute(element, "name") ?? "";
  const options = step.type === "select" ? step.options : [];
  const chosen = options.flatMap(({ value }) => {
    const option = allElements(element).find((each) => each.attribs.value === value);
    const reference = inField(name, value);
    return reference ? [{ ...reference, element: option }] : [];
  });
  const listed = row ?? bySlug(element);
  return [...(listed ? [listed] : []), ...chosen, ...referencesOf(element), ...inUrls];
}
