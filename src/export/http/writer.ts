import { childElements } from "../../html/tree.ts";
import type { Request } from "../../recording/format.ts";
import type { Claim } from "../assertions/checks.ts";
import { Body } from "../elixir/body.ts";
import {
  pathExpr,
  type Redirects,
  redirectCall,
  requestCall,
  type Writing,
} from "../elixir/params.ts";
import type { Script } from "../elixir/script.ts";
import { assertion, type Call, call, type Expr, type Noted, operator } from "../elixir/syntax.ts";
import type { Slot, Writer } from "../elixir/writer.ts";
import { plainText } from "../evidence/content.ts";
import { firstLoadOf } from "../evidence/effects.ts";
import { isGet, type Message, type RequestMessage } from "../evidence/messages.ts";
import type { Outcome } from "../evidence/outcomes.ts";
import type { TestPage } from "../evidence/pages.ts";
import type { Scene } from "../evidence/scenes.ts";
import { fieldName } from "../evidence/scenes.ts";
import { holds, matchesOf, NOT_ON_FLOKI } from "../floki/claims.ts";
import { flokiResponse } from "../floki/tree.ts";
import { selectWithText } from "../select.ts";
import { claimAssertion, connAssertion, statusOf } from "./assertions.ts";
import { type Occasion, targetIn } from "./occasion.ts";

/** The response that the test holds. */
export interface Answer {
  scene: Scene;
  /** Absent where the browser got there without a request, as LiveView's links do. */
  recorded?: Request;
  /** The page, if this response is the one that the browser showed. */
  page?: TestPage;
  /** It is the page that the browser went to, and not a download or the answer to a script. */
  arrived: boolean;
  asserted?: boolean;
}

/** A library's own calls for a request. `follows` tells that they follow its redirects too. */
export interface Saying {
  calls: Call[];
  follows?: boolean;
  /** They assert that it went well, and leave the test with the response that it had. */
  stays?: boolean;
}

const CURE = "Export for phoenix-test or live-view-test.";

/**
 * Writes for a library that makes HTTP requests and cannot connect to a LiveView. As it stands it
 * speaks ConnTest, and a target overrides what its library says otherwise.
 */
export class HttpWriter implements Writer {
  protected readonly body: Body;
  protected answer?: Answer;

  constructor(
    protected readonly script: Script,
    subject: Body["subject"] = "conn",
  ) {
    this.body = new Body(subject);
  }

  statements(): Noted[] {
    this.#settle();
    return this.body.statements();
  }

  /** The library's own way to make the request from the page, if that is proven to send the same. */
  protected say(_occasion: Occasion): Saying | undefined {
    return undefined;
  }

  protected open(path: Expr, _redirects: Redirects): Saying {
    return { calls: [call("get", path)] };
  }

  /** Any request, without a look at the page. */
  protected request(message: RequestMessage, writing: Writing): Saying {
    const direct = requestCall("conn", message, writing);
    return { calls: [{ ...direct, args: direct.args.slice(1) }] };
  }

  protected follow(redirects: Redirects): Call[] {
    const code = redirectCall(redirects, this.script);
    if (code?.name === "get") this.body.read();
    return code ? [code] : [];
  }

  /** Code for the response's HTML, and for its path. */
  protected source(): { html: string; path: string } {
    return { html: "conn.resp_body", path: "conn.request_path" };
  }

  /** What is asserted of a response when nothing better is. */
  protected assertStatus({ scene, recorded }: Answer): void {
    const check =
      recorded && recorded.status === undefined
        ? operator("conn.status", "<", "400")
        : call(readerOf(recorded), "conn", statusOf(recorded));
    this.body.statement([scene.index], assertion("assert", check));
  }

  /** If the outcome can be proven on the answer, a function that writes its assertion. */
  protected assertOutcome(outcome: Outcome, { scene }: Answer): (() => void) | undefined {
    const code = connAssertion(scene, outcome);
    return code === undefined ? undefined : () => this.body.statement([scene.index], code);
  }

  protected assertClaim(scene: Scene, claim: Claim, _page?: TestPage): void {
    const code = claimAssertion(undefined, claim, this.script, this.source().html);
    this.body.statement([scene.index], code);
  }

  send(scene: Scene, messages: Message[], page?: TestPage): number {
    const { script } = this;
    const [message] = messages as [Message];
    const edited = new Set(script.unsent.map(fieldName));
    const steps = script.carry(scene, message);
    if (message.kind === "event") {
      const cure = page?.live ? CURE : "Test that view with live_isolated/3.";
      const reason = `This library cannot send the LiveView event ${JSON.stringify(message.event)}. ${cure}`;
      for (const step of steps) script.verdicts.warn(script.evidence.scenes[step] as Scene, reason);
      this.#settle();
      this.body.comment(steps);
      if (message.leaves) this.answer = undefined;
      return 1;
    }
    const html = () => this.body.read() && this.source().html;
    const writing = { script, scene, html };
    const recorded = message.kind === "request" ? message.recorded : undefined;
    const redirects = recorded?.redirects ?? (redirectsOnMount(scene) ? "unknown" : []);
    const parsed = this.#shows(page) && page === scene.page && flokiResponse(page);
    const own =
      parsed &&
      message.kind === "request" &&
      this.say({ ...writing, ...targetIn(scene, parsed), message, page: parsed, edited });
    if (!own) this.#settle();
    const saying =
      own ||
      (message.kind === "patch" ||
      (isGet(message) && recorded?.kind !== "fetch" && !recorded?.download)
        ? this.open(pathExpr(message.url, writing), redirects)
        : this.request(message, writing));
    const arrived = message.kind === "patch" || !!message.leaves;
    this.arrive(steps, saying, redirects, { scene, recorded, arrived });
    return 1;
  }

  visit(scene: Scene, path: Expr): void {
    this.#settle();
    const recorded = firstLoadOf(scene.step);
    const redirects = recorded?.redirects ?? "unknown";
    this.arrive([scene.index], this.open(path, redirects), redirects, {
      scene,
      recorded,
      arrived: true,
    });
  }

  protected arrive(steps: number[], saying: Saying, redirects: Redirects, answer: Answer): void {
    this.body.pipe(steps, ...saying.calls);
    if (saying.stays) return;
    const following = saying.follows ? [] : this.follow(redirects);
    this.body.pipe([answer.scene.index], ...following);
    const { scene, recorded, arrived } = answer;
    const shown = arrived && recorded?.kind === "document" && !scene.step.effect.newTab;
    this.answer = { ...answer, page: shown ? scene.after : undefined };
  }

  #shows(page: TestPage | undefined): boolean {
    return !!page?.document && this.answer?.page?.document === page.document;
  }

  /** A direct request works from anywhere, so it does not show that the last one went well. */
  #settle(): void {
    if (!this.answer || this.answer.asserted) return;
    this.assertStatus(this.answer);
    this.answer.asserted = true;
  }

  readsPage(_page: TestPage): boolean {
    return false;
  }

  assertion(scene: Scene, outcome: Outcome): (() => void) | undefined {
    const { answer } = this;
    const known = answer?.arrived && (outcome.kind === "path" || this.#shows(outcome.page));
    // What an event changed is not in the response.
    const current = answer?.scene.index === scene.index && scene.sent.at(-1)?.kind !== "event";
    const write = answer && known && current ? this.assertOutcome(outcome, answer) : undefined;
    if (!write || !answer) return undefined;
    return () => {
      write();
      answer.asserted ||= outcome.kind !== "path";
    };
  }

  readonly claims = {
    textOf: plainText,
    write: (scene: Scene, claim: Claim): string | undefined => {
      const { after } = scene;
      const page = this.#shows(after) ? flokiResponse(after) : undefined;
      this.assertClaim(scene, claim, page);
      if (page && holdsOnResponse(claim, page, !!after?.floki)) return undefined;
      if (!page || after?.live)
        return `A check is about content that no request of this test gets. ${CURE}`;
      return after?.floki ? NOT_ON_FLOKI : undefined;
    },
  };

  download(): void {
    this.#settle();
  }

  comment({ index }: Scene): void {
    this.body.comment([index]);
  }

  reserve(): Slot {
    const { html, path } = this.source();
    return { html: () => html, path: () => path, fill: this.body.reserve() };
  }
}

/** A LiveView that redirects as it mounts does so over HTTP too. */
function redirectsOnMount({ step }: Scene): boolean {
  return step.effect.events.some((each) => each.kind !== "event" && each.by === "server");
}

/** ConnTest's function that checks a response's status, and its type where that is known. */
function readerOf(recorded?: Request): string {
  const isPage = !recorded?.download && recorded?.kind !== "fetch";
  const format = /html|json/.exec(recorded?.contentType ?? (isPage ? "html" : ""))?.[0];
  return format ? `${format}_response` : "response";
}

function holdsOnResponse(claim: Claim, page: TestPage, byFloki: boolean): boolean {
  const [html] = page.document && !byFloki ? childElements(page.document) : [];
  const { selector, text = "" } = claim;
  return holds(
    claim,
    html ? selectWithText(html, selector, text, plainText) : matchesOf(claim, page),
  );
}
