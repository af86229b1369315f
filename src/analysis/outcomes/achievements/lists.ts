// What a step did to the rows of a list: which went, came, stayed, moved or changed.

import { isTag } from "../../../html/tree.ts";
import { closest } from "../../../page/page.ts";
import { isStableId } from "../../../selector/parts/stability.ts";
import { LIST, PATH, RECORD } from "../../conventions.ts";
import type { Analysis } from "../../index.ts";
import { valuesIn } from "../../messages/messages.ts";
import { plainText, textRunsIn } from "../../pages/content.ts";
import { select } from "../../pages/select.ts";
import { pathAndQuery, type TestPage } from "../../pages/test-page.ts";
import { rowsIn } from "../../records/references.ts";
import type { AnalyzedStep } from "../../steps.ts";
import type { Achievement } from "./achievement.ts";
import { isKnown, type KnownRow, type ListRow, rowHolding } from "./rows.ts";
import { type Pages, rowStates } from "./states.ts";
import type { Showing } from "./values.ts";

/** More rows than this add nothing to what a test proves. */
const MAX_ROWS = 2;

export class ListChange {
  readonly #was: Map<string, KnownRow>;
  readonly #now: KnownRow[];
  /** The words of what the step asked for. */
  readonly #asked: string;

  /** `loaded` are the ids of the rows that the page had when it was last loaded afresh. */
  constructor(
    private readonly step: AnalyzedStep,
    private readonly before: Showing,
    private readonly after: Showing,
    private readonly loaded: Set<string | undefined>,
    private readonly analysis: Analysis,
  ) {
    this.#was = new Map(before.rows.filter(isKnown).map((row) => [row.id, row]));
    this.#now = after.rows.filter(isKnown);
    const sent = step.sent.flatMap((each) =>
      each.kind === "event" ? [each.event, ...[...valuesIn(each)].flat()] : pathAndQuery(each.url),
    );
    const label = step.type === "click" && step.element ? plainText(step.element) : "";
    this.#asked = [...sent, label].join(" ");
  }

  achievements(): Achievement[] {
    const acted = rowHolding(this.step.element, this.before.rows);
    if (acted) return isKnown(acted) ? this.#actedOn(acted) : [];
    const isListed = new Set(this.after.rows.map(({ id }) => id));
    const wasListed = new Set(this.before.rows.map(({ id }) => id));
    const gone = [...this.#was.values()].filter(({ id }) => !isListed.has(id));
    const added = this.#now.filter(({ id }) => !wasListed.has(id));
    const isSame = [...isListed].every((id) => wasListed.has(id)) && gone.length === 0;
    if (LIST.sorts.test(this.#asked) && (isSame || !this.#isPaging())) {
      const order = this.#order();
      if (order.length > 0 || !isSame) return order;
    }
    return isSame && isListed.size === wasListed.size ? [] : this.#narrowed(gone, added);
  }

  #actedOn(was: KnownRow): Achievement[] {
    const others = this.#now.filter(
      ({ id, element }) => id !== was.id && this.#was.has(id) && element.name === was.element.name,
    );
    const event = this.step.sent.find((each) => each.kind === "event")?.event ?? "";
    const hasId = rowsIn(this.before.page.root).has(was.element) || !!was.isSetUp;
    if (!this.after.rows.some(({ id }) => id === was.id)) {
      const stored = hasId && LIST.deletes.test(event) && !this.step.form;
      const neighbour = this.#mayShift() ? undefined : this.#nearest(was, others);
      const stays = neighbour && this.#present(neighbour);
      return [
        { ...this.#gone(was), stored },
        ...(stays ? [{ ...stays, stored: stored && this.loaded.has(neighbour.id) }] : []),
      ];
    }
    const now = this.#now.find(({ id }) => id === was.id);
    if (!now) return [];
    const pages: Pages = [this.before.page, this.after.page];
    const found = [
      () => this.#moved(was, now, others),
      () => (LIST.moves.test(this.#asked) ? this.#order(now) : []),
      () => rowStates([was, now], others, pages, this.analysis),
    ].reduce<Achievement[]>((first, find) => (first.length > 0 ? first : find()), []);
    const stored = hasId && LIST.stores.test(event) && this.loaded.has(was.id) && !this.step.form;
    return found.map((each) => ({ ...each, stored: stored && !each.unchanged }));
  }

  /** A search, a filter, another page, or a button that acts on several rows. */
  #narrowed(gone: KnownRow[], added: KnownRow[]): Achievement[] {
    const all = [...this.before.rows, ...this.after.rows];
    const isOwn = all.every((row) => isKnown(row) && !row.isSetUp);
    const first = (rows: KnownRow[]) => rows.slice(0, isOwn ? MAX_ROWS : 1);
    const stays = first([...added, ...this.#now.filter((row) => !added.includes(row))]);
    const found = [
      ...stays.map((row) => this.#present(row, added.includes(row))),
      ...first(isOwn ? distinctEnds(gone) : gone).map((row) => this.#gone(row)),
    ];
    if (isOwn) return found;
    // Among the test's fewer rows, one that only moved to another page would still show.
    if (!this.#isPaging() && !this.#isLaterPage())
      return found.filter(({ kind }) => kind !== "gone" || this.#leftByQuery());
    const [top, next] = [gone[0], added[0]];
    if (!this.#isPaging() || !top?.isSetUp || !next?.isSetUp || !all.every(isKnown)) return [];
    // Records that are made within one second have no order by time.
    const names = all.map((row) => row.name?.text ?? "");
    const byName = names.every((name, at) => !at || name.localeCompare(`${names[at - 1]}`) >= 0);
    const optional = !byName && top.id.localeCompare(next.id, "en", { numeric: true }) > 0;
    return found.map((each) => ({ ...each, optional }));
  }

  /** Whether a row that went did so because it does not match. */
  #leftByQuery(): boolean {
    return !hasPages(this.after.page) || this.after.rows.length < this.before.rows.length;
  }

  #isPaging(): boolean {
    const [before, after] = [this.before, this.after].map(({ page }) => pageNumber(page));
    const byEvent = this.step.sent.some((e) => e.kind === "event" && RECORD.pages.test(e.event));
    return byEvent || (before !== after && this.#isLaterPage());
  }

  #isLaterPage(): boolean {
    return !/^[01]?$/.test(pageNumber(this.after.page));
  }

  /** Whether other rows than the test's own decide what this page shows. */
  #mayShift(): boolean {
    return this.#isLaterPage() && this.after.rows.some((row) => !row.name || row.isSetUp);
  }

  #nearest({ id }: KnownRow, others: KnownRow[]): KnownRow | undefined {
    const ids = [...this.#was.keys()];
    const distance = (row: KnownRow) => Math.abs(ids.indexOf(row.id) - ids.indexOf(id));
    return others.reduce<KnownRow | undefined>(
      (best, row) => (!best || distance(row) < distance(best) ? row : best),
      undefined,
    );
  }

  /** The row is now in another list, such as a board's next column. */
  #moved(was: KnownRow, now: KnownRow, others: KnownRow[]): Achievement[] {
    if (listIdOf(was) === listIdOf(now)) return [];
    const left = others.find((row) => !row.isSetUp && listIdOf(row) === listIdOf(was));
    return [
      { ...this.#present(now, true), about: "Moved", where: listIdOf(now) },
      ...(left ? [this.#present(left)] : []),
    ];
  }

  /** Neighbours in their new order, beginning with those that changed places. */
  #order(acted?: KnownRow): Achievement[] {
    if (LIST.unrepeatable.test(this.#asked) || this.#mayShift()) return [];
    const places = new Map([...this.#was.keys()].map((id, index) => [id, index]));
    const rows = this.#now.filter(({ id }) => places.has(id));
    const isFlipped = ([one, other]: KnownRow[]) =>
      Number(places.get(`${one?.id}`)) > Number(places.get(`${other?.id}`));
    let pairs = rows.slice(1).map((row, index): KnownRow[] => [rows[index] as KnownRow, row]);
    if (acted) pairs = pairs.filter((pair) => pair.includes(acted) && isFlipped(pair));
    else if (rows.some(({ isSetUp }) => isSetUp)) {
      // The set-up gives the values that decide the order to the first row of each page.
      const top = rows.find(({ id }) => id === this.before.rows[0]?.id);
      pairs = top && rows[0] === this.after.rows[0] ? [[rows[0] as KnownRow, top]] : [];
    }
    if (!pairs.some(isFlipped)) return [];
    return pairs
      .toSorted((one, other) => Number(isFlipped(other)) - Number(isFlipped(one)))
      .slice(0, MAX_ROWS)
      .sort((one, other) => pairs.indexOf(one) - pairs.indexOf(other))
      .map((pair) => {
        const [earlier, row] = pair as [KnownRow, KnownRow];
        return {
          ...this.#present(row, isFlipped(pair)),
          about: "Order",
          where: earlier.name.text,
          place: { kind: "order", row: row.element, earlier: earlier.element },
        };
      });
  }

  #present({ element: row, name }: KnownRow, isNew = false): Achievement {
    return {
      ...name,
      kind: "appeared",
      about: isNew ? "New row" : "Row stays",
      page: this.after.page,
      failsOn: isNew ? this.before.page : undefined,
      unchanged: !isNew,
      place: { kind: "list", row },
    };
  }

  #gone({ element: row, name }: KnownRow): Achievement {
    const [page, failsOn] = [this.after.page, this.before.page];
    return {
      ...name,
      kind: "gone",
      about: "Row gone",
      page,
      failsOn,
      place: { kind: "list", row },
    };
  }
}

/** A fault at a page's edge shows in the last row. */
function distinctEnds(rows: KnownRow[]): KnownRow[] {
  return rows.filter((_, index) => index === 0 || index === rows.length - 1);
}

function listIdOf({ element: { parent } }: ListRow): string | undefined {
  if (!parent || !isTag(parent)) return undefined;
  return closest(parent, ({ attribs }) => isStableId(attribs.id ?? ""))?.attribs.id;
}

function pageNumber({ url }: TestPage): string {
  return url.search.split(PATH.pagingQuery)[2]?.split("&")[0] ?? "";
}

/** Whether the page has a way to further rows. */
export function hasPages({ root }: TestPage): boolean {
  return select(root, "a, button").some(
    (each) =>
      PATH.pagingQuery.test(each.attribs.href ?? "") ||
      textRunsIn(each).some(({ text }) => LIST.nextPage.test(text)),
  );
}
