import type { Step } from "../../../recording/format.ts";

type Tab = number | undefined;

/** Keeps `page` on the tab that each step was made in, and names the tabs that the test returns to. */
export class Tabs {
  readonly #names = new Map<Tab, string>();
  readonly #lastUse: Map<Tab, number>;
  #current: Tab;
  #count = 0;

  constructor(steps: Step[]) {
    this.#lastUse = new Map(steps.map(({ tab }, index) => [tab, index]));
  }

  /** The statements that go to a step's tab. None if the test is there, or never opened it. */
  enter({ tab }: Step, index: number): string[] {
    const name = this.#names.get(tab);
    const moves = name && tab !== this.#current ? [...this.#leave(index), `page = ${name}`] : [];
    this.#current = tab;
    return moves;
  }

  /** The statements that come before a step that opens a tab. */
  open(tab: number, index: number): string[] {
    const kept = this.#leave(index);
    this.#names.delete(tab);
    this.#current = tab;
    return kept;
  }

  #leave(index: number): string[] {
    const tab = this.#current;
    if (this.#names.has(tab) || (this.#lastUse.get(tab) ?? 0) <= index) return [];
    const name = `tab${++this.#count}`;
    this.#names.set(tab, name);
    return [`const ${name} = page`];
  }
}
