import type { GestureStep } from "../../../recording/format.ts";
import type { Claim } from "../../assertions/checks.ts";
import { MOVE_TIMEOUT_MS } from "../../assertions/text.ts";
import {
  pathExpr,
  type Redirects,
  redirectCall,
  requestCall,
  type Writing,
} from "../../elixir/params.ts";
import type { Script } from "../../elixir/script.ts";
import {
  assertion,
  call,
  type Expr,
  match,
  type Noted,
  operator,
  pipe,
} from "../../elixir/syntax.ts";
import { elixirTarget } from "../../elixir/target.ts";
import type { Slot, Writer } from "../../elixir/writer.ts";
import { plainText } from "../../evidence/content.ts";
import {
  firstLoadOf,
  lastLoadOf,
  lateMoveOf,
  movesOf,
  wasMovedByServer,
} from "../../evidence/effects.ts";
import {
  anyLeaves,
  isFetch,
  isGet,
  type Message,
  type RequestMessage,
} from "../../evidence/messages.ts";
import type { Outcome } from "../../evidence/outcomes.ts";
import type { TestPage } from "../../evidence/pages.ts";
import type { Scene } from "../../evidence/scenes.ts";
import { landsLive } from "../../evidence/scenes.ts";
import { claimAssertion, connAssertion } from "../../http/assertions.ts";
import { elementAssertion } from "./assertions.ts";
import { sendFromView } from "./events.ts";
import { guessedStages } from "./guess.ts";
import type { Sending, ViewOccasion } from "./occasion.ts";
import { postFromView, uploadsTo } from "./posts.ts";
import { nextChangeSaysAll } from "./validation.ts";

export const liveViewTest = elixirTarget({
  name: "live-view-test",
  label: "LiveViewTest",
  setup: `# mix.exs (a generated app has both)
{:phoenix_live_view, "~> 1.1"},
{:lazy_html, ">= 0.1.0", only: :test}`,
  writer: (script) => new LiveViewWriter(script),
});

/** Statements over `view` on live pages, and over `conn` on the static pages between them. */
class LiveViewWriter implements Writer {
  readonly #body: Noted[] = [];
  #script: Script;
  #live = false;
  /** Elixir warns of a variable that is never read, so `view` is `_view` until it is. */
  #viewBinding?: { pattern: string };
  /** Whether `conn` is the answer that the page came in, and not one to a script or a download. */
  #holdsPage = false;
  #startsParagraph = false;

  constructor(script: Script) {
    this.#script = script;
  }

  statements(): Noted[] {
    return this.#body;
  }

  #add(steps: number[], code: Expr): void {
    const asserts = typeof code === "object" && code.kind === "assert";
    this.#body.push({ code, steps, spaced: this.#startsParagraph && !asserts });
    this.#startsParagraph = asserts;
  }

  #view(binding = this.#viewBinding): Expr {
    if (binding) binding.pattern = "{:ok, view, _html}";
    return "view";
  }

  #mount(steps: number[], value: Expr): void {
    const binding = match("{:ok, _view, _html}", value);
    this.#add(steps, binding);
    this.#viewBinding = binding;
    this.#live = true;
    this.#script.imports.add("Phoenix.LiveViewTest");
  }

  send(scene: Scene, messages: Message[], page?: TestPage): number {
    const script = this.#script;
    const [message] = messages as [Message];
    const html = () => (this.#live ? call("render", this.#view()) : "conn.resp_body");
    const writing = { script, scene, html };
    const occasion = page?.live &&
      this.#live &&
      !isFetch(message) && { ...writing, page, messages };
    const count = occasion ? this.#fromView(occasion) : 0;
    if (count > 0) return count;
    if (message.kind === "request") this.#request(message, writing);
    else if (message.kind === "patch") this.visit(scene, pathExpr(message.url, writing));
    else {
      script.verdicts.warn(
        scene,
        "This event went to a LiveView inside a static page, which the test cannot connect to. Test that view with live_isolated/3.",
      );
      this.comment(scene);
    }
    return 1;
  }

  #fromView(occasion: ViewOccasion): number {
    const { scene, script, messages } = occasion;
    if (nextChangeSaysAll(scene, script.evidence)) return 1;
    const uploads = script.unsent.includes(scene) ? uploadsTo(occasion) : undefined;
    for (const stages of uploads ?? []) this.#add([scene.index], pipe(this.#view(), ...stages));

    const posting = postFromView(occasion, "view", "conn");
    if (posting) {
      this.#view();
      const steps = script.carry(scene, posting.request);
      for (const statement of posting.statements) this.#add(steps, statement);
      this.#arrive(scene, posting.request.recorded?.redirects);
      return posting.count;
    }
    const sending = sendFromView(occasion);
    if (!sending) return 0;
    const steps = script.carry(scene, messages[0] as Message);
    const leaves = anyLeaves(messages.slice(0, sending.count));
    if (leaves) this.#follow(scene, steps, sending);
    else this.#add(steps, pipe(this.#view(), ...sending.stages));
    return sending.count;
  }

  #follow(scene: Scene, steps: number[], { stages }: Sending): void {
    const moves = movesOf(scene.step);
    const redirects = firstLoadOf(scene.step)?.redirects ?? [];
    const followed = pipe(this.#view(), ...stages, call("follow_redirect", "conn"));
    const direct = moves.length <= 1 && redirects.length === 0;
    if (moves[0]?.kind !== "navigate") this.#add(steps, match("{:ok, conn}", followed));
    else if (direct && landsLive(scene)) {
      this.#mount(steps, followed);
      return;
    } else {
      // `follow_redirect` would expect the very next page to be a LiveView.
      this.#add(steps, match("{:error, {:live_redirect, redirect}}", pipe("view", ...stages)));
      this.#add(
        steps,
        match("{:ok, conn}", "follow_redirect({:error, {:redirect, redirect}}, conn)"),
      );
    }
    this.#arrive(scene, direct ? [] : "unknown");
  }

  #request(message: RequestMessage, writing: Writing): void {
    const { scene, script } = writing;
    const steps = script.carry(scene, message);
    if (isGet(message) && message.leaves) {
      this.visit(scene, pathExpr(message.url, writing), steps);
      return;
    }
    this.#add(steps, match("conn", requestCall("conn", message, writing)));
    this.#holdsPage = false;
    if (message.leaves) this.#arrive(scene, message.recorded?.redirects);
    else if (!message.recorded?.download) {
      this.#add(steps, assertion("assert", operator("conn.status", "<", "400")));
    }
  }

  visit(scene: Scene, path: Expr, steps = [scene.index]): void {
    const { requests, newTab } = scene.step.effect;
    const redirects = requests.find(({ kind }) => kind === "document")?.redirects ?? [];
    const movedByView = wasMovedByServer(scene.step);
    if (landsLive(scene) && redirects.length === 0 && !newTab && !movedByView) {
      this.#mount(steps, call("live", "conn", path));
      return;
    }
    this.#add(steps, match("conn", call("get", "conn", path)));
    this.#arrive(scene, movedByView ? "unknown" : redirects);
  }

  /** Takes `conn` through its redirects, and connects if it ends on a LiveView. */
  #arrive(scene: Scene, redirects: Redirects = [], live = landsLive(scene)): void {
    const steps = [scene.index];
    const following = redirectCall(redirects, this.#script);
    if (following) this.#add(steps, match("conn", pipe("conn", following)));
    this.#live = false;
    this.#holdsPage = true;
    if (live) this.#mount(steps, call("live", "conn"));
  }

  awaitMove(scene: Scene): void {
    const steps = [scene.index];
    const timeout = String(MOVE_TIMEOUT_MS);
    if (lateMoveOf(scene.step)?.kind === "patch") {
      this.#add(steps, call("assert_patch", this.#view(), timeout));
      return;
    }
    this.#add(steps, match("{path, flash}", call("assert_redirect", this.#view(), timeout)));
    const redirect = "{:error, {:redirect, %{to: path, flash: flash}}}";
    this.#add(steps, match("{:ok, conn}", call("follow_redirect", redirect, "conn")));
    const load = lastLoadOf(scene.step);
    this.#arrive(scene, load?.redirects, scene.after?.live ?? false);
  }

  readsPage(page: TestPage): boolean {
    return page.live;
  }

  assertion(scene: Scene, outcome: Outcome): (() => void) | undefined {
    if (!this.#live) {
      const code = this.#holdsPage ? connAssertion(scene, outcome) : undefined;
      return code === undefined ? undefined : () => this.#add([scene.index], code);
    }
    const code = outcome.kind === "path" ? undefined : elementAssertion(outcome, this.#script);
    if (!code) return undefined;
    return () => {
      this.#view();
      this.#add([scene.index], code());
    };
  }

  readonly claims = {
    textOf: plainText,
    write: (scene: Scene, claim: Claim): undefined => {
      const view = this.#live ? this.#view() : undefined;
      this.#add([scene.index], claimAssertion(view, claim, this.#script));
    },
  };

  guess(scene: Scene, step: GestureStep): void {
    const stages = guessedStages(step, this.#script);
    if (stages && !this.#live) this.#mount([scene.index], call("live", "conn"));
    if (stages) this.#add([scene.index], pipe(this.#view(), ...stages));
    else this.comment(scene);
  }

  download(scene: Scene): void {
    this.#add([scene.index], assertion("assert", call("response", "conn", "200")));
  }

  comment({ index }: Scene): void {
    this.#body.push({ steps: [index] });
  }

  reserve(page: TestPage): Slot {
    const item: Noted = {};
    const binding = this.#viewBinding;
    this.#body.push(item);
    return {
      html: () => (page.live ? call("render", this.#view(binding)) : "conn.resp_body"),
      path: page.live ? undefined : () => "conn.request_path",
      fill: (code) => Object.assign(item, { code }),
    };
  }
}
