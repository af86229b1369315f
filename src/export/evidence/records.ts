import { collapseWhitespace } from "../../html/text.ts";
import { attribute, childElements, type Element } from "../../html/tree.ts";
import { closest } from "../../page/page.ts";
import { perNode } from "../memo.ts";
import { allElements } from "../select.ts";
import { isLogin, submission, wasRejected } from "./accounts.ts";
import { phrasesIn } from "./content.ts";
import { isEvent } from "./messages.ts";
import type { TestPage } from "./pages.ts";
import { pathAndQuery } from "./pages.ts";
import {
  inField,
  type Reference,
  type Row,
  referencesAt,
  referencesInUrl,
  referencesOf,
  rowAround,
  rowsIn,
  singular,
} from "./references.ts";
import type { Scene } from "./scenes.ts";

/** A record that the flow made, with the step after which it first showed. */
export interface Created extends Reference {
  scene: Scene;
}

const CREATES = /add|create|new|insert|duplicate|copy|clone/i;

/** Tells the records that the flow creates from those that the developer's database had. */
export class Records {
  #created = new Map<string, Created[]>();
  #byScene = new Map<Scene, Created[]>();
  /** The latest render of each address. */
  #visited = new Map<string, Element>();
  #seen = new Map<string, Set<string>>();
  /** The typed values of each accepted form whose record has not shown yet. */
  #awaited: Set<string>[] = [];

  constructor(scenes: Scene[]) {
    let typed = new Set<string>();
    for (const scene of scenes) {
      const { step, page, after } = scene;
      const linked = scene.element && bySlug(scene.element);
      if (linked) this.#adopt(linked, scene);
      if (step.type === "fill" && step.value.trim()) typed.add(collapseWhitespace(step.value));
      if (page) this.#see(page);
      const creates = mayCreate(scene);
      if (creates && typed.size > 0) this.#awaited = [typed, ...this.#awaited.slice(0, 20)];
      if (after) this.#findCreated(scene, after, creates);
      if (after) this.#see(after);
      if (submission(scene) && !wasRejected(scene)) typed = new Set();
    }
  }

  created({ kind, id }: Reference): Created | undefined {
    return this.#created.get(id)?.find((each) => !kind || !each.kind || each.kind === kind);
  }

  createdBy(scene: Scene): Created[] {
    return this.#byScene.get(scene) ?? [];
  }

  isId(text: string): boolean {
    return this.#seen.has(text);
  }

  /** Whether the element shows a record that the test's database lacks. */
  isForeign(element: Element, { root }: TestPage): boolean {
    const row = rowAround(element, root);
    return !!row && !this.created(row);
  }

  hasForeignRows({ root }: TestPage): boolean {
    return [...rowsIn(root).values()].some((row) => !this.created(row));
  }

  #see({ url, root }: TestPage): void {
    if (this.#visited.get(pathAndQuery(url)) === root) return;
    this.#visited.set(pathAndQuery(url), root);
    for (const { kind, id } of [...referencesAt(url), ...mentionsIn(root)]) {
      this.#seen.set(id, (this.#seen.get(id) ?? new Set()).add(kind));
    }
  }

  /** A slug is made of the record's words, so it is the flow's own if its row shows what was typed. */
  #adopt(row: Row, scene: Scene): void {
    const { kind, id } = row;
    if (this.#awaited.some((typed) => likeliest([row], typed)))
      this.#created.set(id, [{ kind, id, scene }]);
  }

  #isNew({ kind, id }: Reference): boolean {
    const kinds = this.#seen.get(id);
    return !kinds || (!!kind && !kinds.has(kind));
  }

  #findCreated(scene: Scene, after: TestPage, creates: boolean): void {
    const add = ({ kind, id }: Reference) => {
      const record = { kind, id, scene };
      this.#created.set(id, [...(this.#created.get(id) ?? []), record]);
      this.#byScene.set(scene, [...this.createdBy(scene), record]);
    };
    const inPath = referencesAt(after.url).findLast((each) => this.#isNew(each));
    const claimed = creates && inPath;
    if (claimed) add(claimed);
    const rows = mentionsIn(after.root).filter((row) => this.#isNew(row) && !this.created(row));
    if (rows.length === 0 && !claimed) return;

    this.#awaited = this.#awaited.filter((typed, index) => {
      if (claimed && index === 0) return false;
      const row = likeliest(rows, typed);
      if (row && !this.created(row)) add(row);
      return !row;
    });
    // A list that has gained one row needs no matching text.
    const samePage = this.#visited.has(pathAndQuery(after.url));
    const [only] = rows;
    const single = only && rows.every(({ id }) => id === only.id);
    if (creates && samePage && single && !this.created(only)) add(only);
  }
}

/** Rows, and the options that offer records. */
const mentionsIn = perNode((root: Element): Row[] => {
  const options = allElements(root).flatMap((element) => {
    const select = element.name === "option" && (element.parent as Element);
    const reference = select && inField(select.attribs.name ?? "", element.attribs.value);
    return reference ? [{ ...reference, element }] : [];
  });
  return [...rowsIn(root).values(), ...options];
});

function mayCreate(scene: Scene): boolean {
  if (scene.sent.some((each) => isEvent(each, "click") && CREATES.test(each.event))) return true;
  const sent = submission(scene);
  if (!sent || isLogin(scene) || wasRejected(scene)) return false;
  return sent.kind === "request"
    ? sent.method === "POST"
    : !scene.page?.url.pathname.endsWith("/edit");
}

/** The row that shows most of what was typed. Of equals, the newest. */
function likeliest(rows: Row[], typed: Set<string>): Row | undefined {
  const score = ({ element }: Row) =>
    phrasesIn(element).filter(({ text }) => typed.has(text)).length;
  return rows
    .filter((row) => score(row) > 0)
    .sort((one, other) => score(other) - score(one) || Number(other.id) - Number(one.id) || 0)[0];
}

/** The record behind a link such as /posts/my-trip, among rows that each link to their own. */
const bySlug = perNode((link: Element): Row | undefined => {
  const parts = (each: Element) => /^(.*\/(\w+)\/)([\w%-]+)$/.exec(each.attribs.href ?? "") ?? [];
  const [, prefix, kind = "", id = ""] = parts(link);
  const row = closest(link, ({ name }) => name === "tr" || name === "article");
  if (!row?.parent || !/\p{L}-\p{L}/u.test(id) || referencesOf(link).length > 0) return undefined;
  const isLike = (each: Element) => parts(each)[1] === prefix && parts(each)[3] !== id;
  const isListed = childElements(row.parent).some(
    (each) => each !== row && each.name === row.name && allElements(each).some(isLike),
  );
  return isListed ? { kind: singular(kind), id, element: row } : undefined;
});

/** The records that a step cannot do without, each with the element that shows it. */
export function usedBy({
  step,
  element,
  page,
  sent,
}: Scene): (Reference & { element?: Element })[] {
  const inUrls = sent.flatMap((each) => ("url" in each ? referencesInUrl(each.url.href) : []));
  if (!element || !page) return inUrls;
  const row = rowAround(element, page.root);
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
