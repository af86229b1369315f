import type { AnyNode, Element } from "../html/tree.ts";
import { findElement, type Lookup, onlyMatch, type Query } from "../page/find.ts";
import type { Page } from "../page/page.ts";
import type { Driver } from "./driver.ts";
import { explainLookup, Mismatch } from "./errors/explain.ts";
import type { Settings } from "./options.ts";
import { Queue } from "./queue.ts";

/** All that one user's steps share. */
export interface Tab {
  settings: Settings;
  driver: Driver;
  closed: boolean;
  /** Finds the form that was filled last, on the page as it now is. */
  lastForm?: () => Element | undefined;
  /** The last one seen on a page, for direct requests. */
  csrfToken?: string;
  /** The ids of the mails already received. */
  receivedMail: Set<string>;
  warned: Set<string>;
}

/** The part of a tab's page that steps look at. */
export class Scope {
  readonly queue: Queue<Scope>;
  /** True while the function given to `within` runs, which this scope's queue waits for. */
  lent = false;
  /** Outermost first. Each step resolves them anew, because a live page is rendered anew. */
  readonly #enclosures: Query[];

  constructor(
    readonly tab: Tab,
    enclosures: Query[] = [],
  ) {
    this.#enclosures = enclosures;
    this.queue = new Queue(enclosures.length > 0);
  }

  /** The whole page of a new user. */
  static of(settings: Settings, driver: Driver): Scope {
    return new Scope({
      settings,
      driver,
      closed: false,
      receivedMail: new Set(),
      warned: new Set(),
    });
  }

  get driver(): Driver {
    return this.tab.driver;
  }

  get page(): Page {
    return this.tab.driver.page;
  }

  get root(): AnyNode {
    return this.#enclosures.reduce<AnyNode>(
      (outer, query) => one("enclosing element", query, findElement(outer, query)),
      this.page.tree,
    );
  }

  within(query: Query): Scope {
    return new Scope(this.tab, [...this.#enclosures, query]);
  }

  /** Runs `attempt`, and again after each change to the page for as long as it mismatches. */
  async until(attempt: () => unknown, wait = this.tab.settings.wait): Promise<void> {
    const deadline = performance.now() + wait;
    for (;;) {
      await this.driver.refresh();
      try {
        await attempt();
        return;
      } catch (error) {
        const left = deadline - performance.now();
        if (!(error instanceof Mismatch) || left <= 0 || !(await this.driver.changed(left)))
          throw error;
      }
    }
  }
}

/** The search's only match. `hint` can tell what to try when there is none. */
export function one(
  noun: string,
  query: Query,
  lookup: Lookup,
  hint?: () => string | undefined,
): Element {
  const match = onlyMatch(lookup);
  if (!match) throw explainLookup(noun, query, lookup, hint?.());
  return match;
}
