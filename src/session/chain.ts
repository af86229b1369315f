import { NodeSet } from "../html/api/node-set.ts";
import { queryAll } from "../html/query.ts";
import { outerHtml } from "../html/serialize.ts";
import { visibleText } from "../page/text.ts";
import { type Call, callTo, stepError } from "./errors/failure.ts";
import { bodyText } from "./messages.ts";
import type { Scope } from "./scope.ts";
import { jsonOf } from "./steps/json.ts";
import { type ElementLocator, elementQuery } from "./steps/locate.ts";
import { type StepAction, Verbs } from "./verbs.ts";

type Task = (scope: Scope) => Promise<void>;

abstract class Steps extends Verbs<Chain> {
  /** Returns a chain that runs `task` after the earlier steps. */
  protected abstract append(task: Task): Chain;

  protected step(verb: keyof Verbs<Chain>, subject: unknown, work: StepAction): Chain {
    const call = callTo(this[verb], verb, subject);
    return this.append((scope) => perform(scope, call, work));
  }

  /** Runs steps inside the one element that matches, then returns to the outer scope. */
  within(element: ElementLocator, steps: (scoped: Session) => unknown): Chain {
    const call = callTo(this.within, "within", element);
    return this.append(async (outer) => {
      let inner = outer;
      await perform(outer, call, () => {
        if (typeof steps !== "function") throw new Error("The second argument must be a function.");
        inner = outer.within(elementQuery(element));
        return inner.until(() => inner.root);
      });
      outer.isWaitingForWithin = true;
      try {
        await steps(new Session(inner));
      } finally {
        outer.isWaitingForWithin = false;
      }
      // Wait for any chain that the callback neither returned nor awaited, and report its failure.
      await inner.queue.drain();
    });
  }
}

export async function perform(scope: Scope, call: Call, work: StepAction): Promise<void> {
  try {
    if (scope.tab.closed) throw new Error("The session is closed.");
    await holdingProcess(() => work(scope));
  } catch (error) {
    throw stepError(error, call, scope.tab);
  }
}

/** Keeps Node running until `work` is done. A driver's connections are unref'd, so they do not. */
export async function holdingProcess<T>(work: () => T): Promise<Awaited<T>> {
  const hold = setInterval(() => {}, 60_000);
  try {
    return await work();
  } finally {
    clearInterval(hold);
  }
}

/**
 * Queued steps. Awaiting it gives the session, or throws the error of the first step that failed.
 */
export class Chain extends Steps implements Promise<Session> {
  readonly [Symbol.toStringTag] = "Chain";
  readonly #scope: Scope | undefined;
  readonly #done: Promise<Scope>;

  /** The chain that starts a session has no `scope` until `done` resolves. */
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
    this.#scope?.queue.markAwaited(this.#done);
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

/** One user's tab and cookies. Its getters show the page as it was after the last step. */
export class Session extends Steps {
  readonly #scope: Scope;

  constructor(scope: Scope) {
    super();
    this.#scope = scope;
  }

  protected append(task: Task): Chain {
    const scope = this.#scope;
    // This would deadlock: the step would wait for `within`, and `within` for the step.
    if (scope.isWaitingForWithin) {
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

  /** The current path, without the query. */
  path(): string {
    return new URL(this.url()).pathname;
  }

  /** The page's HTML. Inside `within`, this, `text` and `query` see only that element. */
  html(): string {
    return outerHtml(this.#scope.root);
  }

  text(): string {
    return visibleText(this.#scope.root);
  }

  query(selector: string): NodeSet {
    return new NodeSet(queryAll(this.#scope.root, selector));
  }

  /** The status of the last response, which `headers`, `body` and `json` also read. */
  status(): number {
    return this.#scope.driver.response.status;
  }

  /** The response headers, with names in lower case. */
  headers(): Record<string, string> {
    return { ...this.#scope.driver.response.headers };
  }

  body(): string {
    return bodyText(this.#scope.driver.response);
  }

  json(): unknown {
    return jsonOf(this.#scope.driver.response);
  }

  /** Closes the browser tab or the LiveView socket now. Optional: the process exits anyway. */
  async close(): Promise<void> {
    this.#scope.tab.closed = true;
    await holdingProcess(() => this.#scope.driver.close());
  }
}
