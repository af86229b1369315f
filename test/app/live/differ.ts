import { Component, type ComponentType, Template, toHtml } from "./template.ts";

/** What the client has been sent for one gap. A number is a component's id. */
type Sent = string | number | SentTemplate;
interface SentTemplate {
  statics: readonly string[];
  rows: { key: unknown; values: Sent[] }[];
  isList: boolean;
}

interface Mounted {
  cid: number;
  id: string;
  type: ComponentType;
  state: object;
  sent?: SentTemplate;
}

/** Turns successive renders into LiveView 1.2's diffs. */
export class Differ {
  components: Mounted[] = [];
  #sent: Sent;
  #lastCid = 0;
  #onPage = new Set<Mounted>();

  diff(template: Template) {
    this.#onPage = new Set();
    const templates: Template["statics"][] = [];
    const [sent, diff = {}] = this.#diff(this.#sent, template, templates);
    this.#sent = sent;
    if (templates.length > 0) diff.p = { ...templates };

    // Rendering a component may add others to the set.
    const earlier = this.components.map(({ cid, sent }) => ({ cid: -cid, sent }));
    const lenders = earlier.filter(({ sent }) => sent);
    for (const component of this.#onPage) {
      const rendered = component.type.render(component.state, component.cid);
      const lender = component.sent
        ? undefined
        : lenders.find(({ sent }) => sent.statics === rendered.statics);
      const [sent, change] = this.#diff(component.sent ?? lender?.sent, rendered);
      if (!component.sent) lenders.unshift({ cid: component.cid, sent });
      component.sent = sent;
      // The client marks a component's element only if it is told that there is a single root.
      if (change?.s) change.r = 1;
      if (lender || change) {
        diff.c = { ...diff.c, [component.cid]: lender ? { ...change, s: lender.cid } : change };
      }
    }
    return diff;
  }

  /** Forgets those of the components that are off the page, and returns their ids. */
  destroy(cids: number[]) {
    const gone = this.components.filter((one) => cids.includes(one.cid) && !this.#onPage.has(one));
    this.components = this.components.filter((one) => !gone.includes(one));
    return gone.map(({ cid }) => cid);
  }

  /** The new state of a gap, and its diff unless nothing changed. */
  #diff(old: Sent, value: unknown, templates?: Template["statics"][]) {
    if (!(value instanceof Template)) {
      const sent = value instanceof Component ? this.#place(value) : toHtml(value);
      return [sent, sent === old ? undefined : sent];
    }
    // A list with no rows has no statics of its own.
    const known =
      typeof old === "object" &&
      (value.rows.length > 0 ? old.statics === value.statics : old.isList);
    const before = known ? old : undefined;
    const statics = before?.statics ?? value.statics;
    const entries = {};
    const rows = value.rows.map(({ key, values }, index) => {
      const from = before?.rows.findIndex((row) => row.key === key) ?? -1;
      const pairs = values.map((one, gap) =>
        this.#diff(before?.rows[from]?.values[gap], one, templates),
      );
      const changes = pairs
        .map(([, change], gap) => [gap, change])
        .filter(([, change]) => change !== undefined);
      const changed = Object.fromEntries(changes);
      if (from === -1 || (from === index && changes.length > 0)) entries[index] = changed;
      else if (from !== index) {
        Object.assign(entries, { [index]: changes.length > 0 ? [from, changed] : from, km: true });
      }
      return { key, values: pairs.map(([sent]) => sent) };
    });

    const sent = { statics, rows, isList: value.isList };
    const { stream } = value;
    const streamed = stream && (rows.length > 0 || stream[2].length > 0 || stream[3]);
    const resized = !stream && rows.length !== before?.rows.length;
    if (before && !streamed && !resized && Object.keys(entries).length === 0) return [sent];
    const diff = value.isList ? { k: { ...entries, kc: rows.length }, stream } : entries[0];
    if (!before) diff.s = templates ? indexIn(templates, statics) : statics;
    return [sent, diff];
  }

  #place({ type, id, props }: Component): number {
    let mounted = this.components.find((one) => one.type === type && one.id === id);
    if (!mounted) {
      mounted = { cid: ++this.#lastCid, id, type, state: { ...type.mount(), id } };
      this.components.push(mounted);
    }
    Object.assign(mounted.state, props);
    this.#onPage.add(mounted);
    return mounted.cid;
  }
}

function indexIn<Item>(list: Item[], item: Item): number {
  return list.includes(item) ? list.indexOf(item) : list.push(item) - 1;
}
