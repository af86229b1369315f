import type { AnyNode, Element } from "../html/tree.ts";
import { findElement, type Lookup, onlyMatch, type Query } from "../page/find.ts";
import type { Page } from "../page/page.ts";
import type { Driver } from "./driver.ts";
import { explainLookup, Mismatch } from "./errors/explain.ts";
import type { Settings } from "./options.ts";
import { Queue } from "./queue.ts";

/** The state that all steps of one session share. */
export interface Tab {
  settings: Settings;
  driver: Driver;
  closed: boolean;
  /** Finds the form that was filled last, on the page as it now is. */
  lastForm?: () => Element | undefined;
  /** The last CSRF token seen on a page, for direct requests. */
  csrfToken?: string;
  /** The ids of the mails already received. */
  receivedMail: Set<string>;
  warned: Set<string>;
}

/** The part of the page that steps act on: all of it, or the element given to `within`. */
export class Scope {
  readonly queue: Queue<Scope>;
  /** True while a `within` callback runs. This scope's queue is waiting for it. */
  isWaitingForWithin = false;
  /**
   * The enclosing `within`s, outermost first. Each step finds them again: a live page re-renders.
   */
  readonly #withinQueries: Query[];

  constructor(
    readonly tab: Tab,
    withinQueries: Query[] = [],
  ) {
    this.#withinQueries = withinQueries;
    this.queue = new Queue(withinQueries.length > 0);
  }

  /** The top scope of a new session. */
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
    return this.#withinQueries.reduce<AnyNode>(
      (outer, query) => one("enclosing element", query, findElement(outer, query)),
      this.page.tree,
    );
  }

  within(query: Query): Scope {
    return new Scope(this.tab, [...this.#withinQueries, query]);
  }

  /** Runs `attempt`, and retries it after each change to the page while it throws a `Mismatch`. */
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

/** Returns the only match, or throws an explanation. `hint` may add what to try. */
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
