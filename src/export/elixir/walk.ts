import type { Element } from "../../html/tree.ts";
import type { GestureStep, Request } from "../../recording/format.ts";
import { type Claim, claimFor } from "../assertions/checks.ts";
import { assertionsFor } from "../assertions/suggestions.ts";
import { doubtsAbout } from "../doubts.ts";
import { submission } from "../evidence/accounts.ts";
import { downloadOf, lateMoveOf, wasRedirected } from "../evidence/effects.ts";
import { anyLeaves, isEvent, type Message, request } from "../evidence/messages.ts";
import type { Outcome } from "../evidence/outcomes.ts";
import { pathAndQuery, type TestPage } from "../evidence/pages.ts";
import { isEdit, type Scene } from "../evidence/scenes.ts";
import type { CheckResult } from "../target.ts";
import { type Triage, triageOf } from "../triage.ts";
import { unseenCausesOf } from "../unseen-causes.ts";
import { recordWarner } from "./fixtures.ts";
import { offerId } from "./ids.ts";
import type { Script } from "./script.ts";
import { type Expr, type Noted, string } from "./syntax.ts";

/** A target's way of saying things. The walk decides what is to be said. */
export interface Writer {
  /** Writes code that sends the first of `messages` from `page`. Returns how many it sends. */
  send(scene: Scene, messages: Message[], page?: TestPage): number;
  visit(scene: Scene, path: Expr): void;
  /** For a library with its own way to click a link in an email. Returns whether it could. */
  followMail?(scene: Scene): boolean;
  /** Whether its calls look for their elements on this page, and so fail on any other. */
  readsPage(page: TestPage): boolean;
  /** If the outcome can be proven, a function that writes its assertion. */
  assertion(scene: Scene, outcome: Outcome): (() => void) | undefined;
  /** For a library that can assert on elements: its rule for text, and its way to make a claim. */
  claims?: {
    textOf(element: Element): string;
    /** May return why the claim will fail under this library all the same. */
    write(scene: Scene, claim: Claim): unknown;
  };
  /** Whether its code expects the error that this request met, which then needs no warning. */
  expectsError?(scene: Scene, request: Request): boolean;
  /** Writes the likeliest call for a step that has no evidence. */
  guess?(scene: Scene, step: GestureStep): void;
  /** Waits for the patch, navigation or redirect that the LiveView orders on its own. */
  awaitMove?(scene: Scene): void;
  /** Follows the request that gave the file. */
  download(scene: Scene, name: string): void;
  /** Writes the edits in `script.unsent` that it can, at the end of a recording. */
  enterUnsent(): void;
  /** Keeps a place for a warning that has no code. */
  comment(scene: Scene): void;
  /** Keeps a place for a statement that a later step may turn out to need. */
  reserve(page: TestPage): Slot;
  /** The test's body, once the walk has ended. */
  statements(): Noted[];
}

export interface Slot {
  /** Code for the page's HTML and its path at this place, if the test knows the path. */
  html(): Expr;
  path?: () => Expr;
  fill(statement: Expr): void;
}

const NOT_SENT = "Nothing has sent this to the server yet.";

/** Takes a writer through the steps, and asserts what each did. */
export function walk(script: Script, writer: Writer): void {
  const { evidence, verdicts } = script;
  const { scenes } = evidence;
  const plans = scenes.map((scene) => triageOf(scene, evidence));
  const acting = scenes.filter(({ index }) =>
    /^(act|emailed link)$/.test(plans[index]?.kind ?? ""),
  );
  const next = new Map(acting.map((scene, position) => [scene, acting[position + 1]]));
  const last = acting.findLast((scene) => !isEdit(scene) && scene.sent.length > 0);
  const warnOfRecords = recordWarner(evidence, verdicts);
  let asserted = false;
  let mailed = false;

  const abandonEdits = (reason: string) => {
    for (const edit of script.unsent) {
      verdicts.skip(edit, reason);
      if (verdicts.isWarning(edit) || edit.step.comment) writer.comment(edit);
    }
    script.unsent = [];
  };
  const act = (scene: Scene, plan: Triage) => {
    const expected = (request: Request) => !!writer.expectsError?.(scene, request);
    for (const doubt of doubtsAbout(scene, evidence, expected)) verdicts.warn(scene, doubt);
    for (const doubt of unseenCausesOf(scene, evidence)) verdicts.warn(scene, doubt);
    if (plan.kind === "emailed link") {
      if (!mailed)
        verdicts.warn(
          scene,
          "No earlier step sends the email with this link. Record from the step that does.",
        );
      if (!writer.followMail?.(scene))
        writer.visit(scene, script.helper("emailed_link", string(plan.prefix)));
    } else if (plan.kind === "act") {
      if (jumps(scene, scenes[scene.index - 1])) bridge(scene, script, writer);
      if (!scene.step.effect.requests.some(expected)) warnOfRecords(scene);
      send(scene, script, writer);
    } else if (writer.guess && scene.step.type !== "visit") writer.guess(scene, scene.step);
    else writer.comment(scene);
    mailed ||= !!submission(scene);
    if (plan.kind === "emailed link" || anyLeaves(scene.sent)) {
      abandonEdits("The page was left before this was sent to the server.");
    }
  };
  const assert = (scene: Scene) => {
    const download = downloadOf(scene.step);
    if (download) {
      writer.download(scene, download);
      asserted = true;
      return;
    }
    const reads = !!scene.after && writer.readsPage(scene.after);
    const { chosen, suggestions } = assertionsFor(scene, evidence, {
      proves: (outcome) => !!writer.assertion(scene, outcome),
      next: next.get(scene),
      bestOnly: script.suggestFor?.includes(scene.index) === false,
      implied: reads && scene.index < (last?.index ?? 0) && isImplied(scene, next.get(scene)),
      last: scene === last ? { asserted } : undefined,
    });
    for (const outcome of chosen) writer.assertion(scene, outcome)?.();
    asserted ||= chosen.length > 0;
    if (suggestions.length > 0) verdicts.add(scene, { suggestions });
  };

  for (const scene of scenes) {
    const plan = plans[scene.index] as Triage;
    if (plan.kind === "skip") verdicts.skip(scene, plan.reason);
    else if (plan.kind === "impossible") verdicts.warn(scene, plan.reason);
    else act(scene, plan);
    if ("reason" in plan && (verdicts.isWarning(scene) || scene.step.comment))
      writer.comment(scene);
    if (lateMoveOf(scene.step)) awaitMove(scene, script, writer);
    if (!("reason" in plan) && scene.sent.length > 0) assert(scene);
    writeChecks(scene, script, writer);
    for (const record of evidence.records.createdBy(scene)) offerId(record, script, writer);
  }
  // A form that is being filled as the recording ends is in the code already.
  const isCurrent = ({ index }: Scene) => index > (last?.index ?? -1);
  const current = script.unsent.filter(isCurrent);
  script.unsent = script.unsent.filter((edit) => !isCurrent(edit));
  abandonEdits(NOT_SENT);
  script.unsent = current;
  writer.enterUnsent();
  abandonEdits(NOT_SENT);
}

function awaitMove(scene: Scene, { verdicts }: Script, writer: Writer): void {
  if (writer.awaitMove) writer.awaitMove(scene);
  else {
    verdicts.warn(
      scene,
      "The LiveView then moved to another page on its own, which this library cannot follow. Visit that page by hand.",
    );
    writer.comment(scene);
  }
}

function writeChecks(scene: Scene, { evidence, verdicts }: Script, writer: Writer): void {
  const { claims } = writer;
  const checks = scene.step.checks?.map((check): CheckResult => {
    const { claim, problem: known } = claims
      ? claimFor(check, scene, evidence, claims.textOf)
      : { problem: "This library cannot assert on elements, so a check is left out." };
    const own = claim ? claims?.write(scene, claim) : writer.comment(scene);
    const problem = known ?? (typeof own === "string" ? own : undefined);
    if (problem) verdicts.warn(scene, problem);
    return problem ? { state: "warning", reason: problem } : { state: "proven" };
  });
  if (checks) verdicts.add(scene, { checks });
}

function send(scene: Scene, script: Script, writer: Writer): void {
  if (isEdit(scene)) script.unsent.push(scene);
  const { step } = scene;
  if (step.type === "visit" && step.cause === "history") {
    script.verdicts.note(
      scene,
      "The test has no history, so it asks the server for the page again.",
    );
  }
  let page = scene.page;
  for (let rest = scene.sent; rest.length > 0; ) {
    const count = writer.send(scene, rest, page);
    if (anyLeaves(rest.slice(0, count))) page = scene.after;
    rest = rest.slice(count);
  }
}

/** Whether the step was made on another page than the last one left: after a pause, or an edit. */
function jumps({ step }: Scene, previous?: Scene): boolean {
  if (step.type === "visit") return false;
  const left = previous?.step.effect.after?.url;
  const address = (url: string) => url.replace(/#.*/s, "");
  return !previous || (left !== undefined && address(left) !== address(step.before.url));
}

function bridge(scene: Scene, script: Script, writer: Writer): void {
  if (scene.step.type === "visit") return;
  const url = new URL(scene.step.before.url);
  script.verdicts.warn(
    scene,
    `No recorded step leads to ${pathAndQuery(url)}, so the test visits it. Check that it needs nothing that happened in between.`,
  );
  const effect = { requests: [], events: [], dialogs: [] };
  const step = { type: "visit", url: url.href, cause: "address", effect } as const;
  const sent = [{ ...request("GET", url), leaves: true }];
  writer.send({ index: scene.index, step: { ...step, effect }, sent, after: scene.page }, sent);
}

/** Arriving needs no assertion where the next call proves it, by finding what it acts on. */
function isImplied(scene: Scene, next?: Scene): boolean {
  const { step, sent } = scene;
  if (!next?.element || next.step.type === "visit" || submission(scene)) return false;
  const redirected = wasRedirected(scene.step);
  if (redirected || sent.some((each) => isEvent(each, "click"))) return false;
  return step.type === "visit" || (!isEdit(scene) && isEdit(next));
}
