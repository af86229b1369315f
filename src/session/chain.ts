import { NodeSet } from "../html/node-set.ts";
import { queryAll } from "../html/query.ts";
import { outerHtml } from "../html/serialize.ts";
import { visibleText } from "../page/text.ts";
import { type Call, callTo, stepError } from "./errors/failure.ts";
import { bodyText } from "./messages.ts";
import type { Scope } from "./scope.ts";
import { jsonOf } from "./steps/json.ts";
import { type ElementLocator, elementQuery } from "./steps/locate.ts";
import { Verbs, type Work } from "./verbs.ts";

type Task = (scope: Scope) => Promise<void>;

abstract class Steps extends Verbs {
  /** The chain that runs `task` after all that came before. */
  protected abstract append(task: Task): Chain;

  protected step(verb: keyof Verbs, subject: unknown, work: Work): Chain {
    const call = callTo(this[verb], verb, subject);
    return this.append((scope) => perform(scope, call, work));
  }

  /** Runs steps inside the one element that matches. The outer scope returns afterwards. */
  within(element: ElementLocator, steps: (scoped: Session) => unknown): Chain {
    const call = callTo(this.within, "within", element);
    return this.append(async (outer) => {
      let inner = outer;
      await perform(outer, call, () => {
        if (typeof steps !== "function") throw new Error("The second argument must be a function.");
        inner = outer.within(elementQuery(element));
        return inner.until(() => inner.root);
      });
      outer.lent = true;
      try {
        await steps(new Session(inner));
      } finally {
        outer.lent = false;
      }
      // A chain that the callback neither returned nor awaited must still end, and still fail.
      await inner.queue.drain();
    });
  }
}

export async function perform(scope: Scope, call: Call, work: Work): Promise<void> {
  try {
    if (scope.tab.closed) throw new Error("The session is closed.");
    await holdingProcess(() => work(scope));
  } catch (error) {
    throw stepError(error, call, scope.tab);
  }
}

/** A driver's connections let the process exit, so whoever waits on one has to hold it. */
export async function holdingProcess<T>(work: () => T): Promise<Awaited<T>> {
  const hold = setInterval(() => {}, 60_000);
  try {
    return await work();
  } finally {
    clearInterval(hold);
  }
}

/** Steps under way. Awaiting it gives the session, or the error of the first step that failed. */
export class Chain extends Steps implements Promise<Session> {
  readonly [Symbol.toStringTag] = "Chain";
  readonly #scope: Scope | undefined;
  readonly #done: Promise<Scope>;

  /** A chain that begins a session has no `scope` until it is `done`. */
  constructor(done: Promise<Scope>, scope?: Scope) {
    super();
    this.#done = done;
    this.#scope = scope;
  }

  protected append(task: Task): Chain {
    const run = (scope: Scope) => task(scope).then(() => scope);
    const scope = this.#scope;
    const done = scope ? scope.queue.add(() => run(scope), this.#done) : this.#done.then(run);
    return new Chain(done, scope);
  }

  // biome-ignore lint/suspicious/noThenProperty: a chain is made to be awaited
  then<Value = Session, Fallback = never>(
    onDone?: ((session: Session) => Value | PromiseLike<Value>) | null,
    onFailure?: ((error: Error) => Fallback | PromiseLike<Fallback>) | null,
  ): Promise<Value | Fallback> {
    this.#scope?.queue.claim(this.#done);
    return this.#done.then((scope) => new Session(scope)).then(onDone, onFailure);
  }

  catch<Fallback>(
    onFailure: (error: Error) => Fallback | PromiseLike<Fallback>,
  ): Promise<Session | Fallback> {
    return this.then(null, onFailure);
  }

  finally(onEnd: () => void): Promise<Session> {
    return this.then().finally(onEnd);
  }
}

/** One user's tab, with their cookies. What it reads is as of the end of the last step. */
export class Session extends Steps {
  readonly #scope: Scope;

  constructor(scope: Scope) {
    super();
    this.#scope = scope;
  }

  protected append(task: Task): Chain {
    const scope = this.#scope;
    // The step would wait for `within` to end, and `within` for the step.
    if (scope.lent) {
      throw new Error(
        "Inside within(), chain on the function's argument, not on the outer session.",
      );
    }
    return new Chain(
      scope.queue.add(() => task(scope).then(() => scope)),
      scope,
    );
  }

  url(): string {
    return this.#scope.page.url;
  }

  /** Without the query. */
  path(): string {
    return new URL(this.url()).pathname;
  }

  /** Of the page, or inside `within` of its element. So are `text` and `query`. */
  html(): string {
    return outerHtml(this.#scope.root);
  }

  text(): string {
    return visibleText(this.#scope.root);
  }

  query(selector: string): NodeSet {
    return new NodeSet(queryAll(this.#scope.root, selector));
  }

  /** Of the last response. So are `headers`, `body` and `json`. */
  status(): number {
    return this.#scope.driver.response.status;
  }

  /** By name in lower case. */
  headers(): Record<string, string> {
    return { ...this.#scope.driver.response.headers };
  }

  body(): string {
    return bodyText(this.#scope.driver.response);
  }

  json(): unknown {
    return jsonOf(this.#scope.driver.response);
  }

  /** Frees the browser tab or the LiveView socket at once. The process exits without it, too. */
  async close(): Promise<void> {
    this.#scope.tab.closed = true;
    await holdingProcess(() => this.#scope.driver.close());
  }
}
