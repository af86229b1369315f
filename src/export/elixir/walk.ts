import type { Element } from "../../html/tree.ts";
import { submission, wasRejected } from "../evidence/accounts.ts";
import { isEvent, type Message, request } from "../evidence/messages.ts";
import {
  anyOutcomeOf,
  lateOutcomesOf,
  type Outcome,
  outcomesOf,
  pathOutcomeOf,
} from "../evidence/outcomes.ts";
import { allElements, pathAndQuery, type TestPage } from "../evidence/pages.ts";
import type { Created } from "../evidence/records.ts";
import { lastIdIn, referencesOf } from "../evidence/references.ts";
import { isEdit, type Scene } from "../evidence/scenes.ts";
import { uniquely } from "../ladder.ts";
import { doubtsAbout, type Plan, planFor } from "../triage.ts";
import { recordWarner } from "./fixtures.ts";
import type { Script } from "./script.ts";
import { type Expr, match, string } from "./syntax.ts";

/** A target's way of saying things. The walk decides what is to be said. */
export interface Writer {
  /** Writes code that sends the first of `messages` from `page`. Returns how many it sends. */
  send(scene: Scene, messages: Message[], page?: TestPage): number;
  visit(scene: Scene, path: Expr): void;
  /** Whether its calls look for their elements on this page, and so fail on any other. */
  readsPage(page: TestPage): boolean;
  /** Returns whether the outcome could be proven, and so was written. */
  assert(scene: Scene, outcome: Outcome): boolean;
  /** Follows the request that gave the file. */
  download(scene: Scene, name: string): void;
  /** Writes the edits in `script.unsent` that it can, at the end of a recording. */
  enterUnsent(): void;
  /** Keeps a place for a warning that has no code. */
  comment(scene: Scene): void;
  /** Keeps a place for a statement that a later step may turn out to need. */
  reserve(page: TestPage): Slot;
}

export interface Slot {
  /** Code for the page's HTML and its path at this place, if the test knows the path. */
  html(): Expr;
  path?: () => Expr;
  fill(statement: Expr): void;
}

/** Takes a writer through the steps, and asserts what each did. */
export function walk(script: Script, writer: Writer): void {
  const { evidence, verdicts } = script;
  const { scenes } = evidence;
  const plans = scenes.map((scene) => planFor(scene, evidence));
  const acting = scenes.filter(({ index }) =>
    /^(act|emailed link)$/.test(plans[index]?.kind ?? ""),
  );
  const next = new Map(acting.map((scene, position) => [scene, acting[position + 1]]));
  const last = acting.findLast(
    (scene) => !isEdit(scene) && (scene.sent[0] || plans[scene.index]?.kind !== "act"),
  );
  const warnOfRecords = recordWarner(evidence, verdicts);
  let asserted = false;
  let mailed = false;

  const abandonEdits = (reason: string) => {
    for (const edit of script.unsent) {
      verdicts.skip(edit, reason);
      if (verdicts.isWarning(edit)) writer.comment(edit);
    }
    script.unsent = [];
  };
  const assertFirst = (scene: Scene, outcomes: Iterable<Outcome>) => {
    for (const outcome of outcomes) {
      if (!writer.assert(scene, outcome)) continue;
      asserted = true;
      return outcome;
    }
    return undefined;
  };

  for (const scene of scenes) {
    const plan = plans[scene.index] as Plan;
    if (plan.kind === "skip") verdicts.skip(scene, plan.reason);
    if (plan.kind === "impossible") verdicts.warn(scene, plan.reason);
    if (plan.kind === "skip" || plan.kind === "impossible") {
      if (verdicts.isWarning(scene)) writer.comment(scene);
      continue;
    }
    for (const doubt of doubtsAbout(scene, evidence)) verdicts.warn(scene, doubt);
    if (plan.kind === "emailed link") {
      if (!mailed)
        verdicts.warn(
          scene,
          "No earlier step sends the email with this link. Record from the step that does.",
        );
      writer.visit(scene, script.helper("emailed_link", string(plan.prefix)));
    } else {
      if (jumps(scene, scenes[scene.index - 1])) bridge(scene, script, writer);
      warnOfRecords(scene);
      send(scene, script, writer);
    }
    mailed ||= !!submission(scene);
    if (plan.kind === "act" && scene.sent.length === 0) continue;
    if (plan.kind !== "act" || scene.sent.some(({ leaves }) => leaves)) {
      abandonEdits("The page was left before this was sent to the server.");
    }

    const { download } = scene.step.effect.requests.find((each) => each.download) ?? {};
    if (download) {
      writer.download(scene, download);
      asserted = true;
      continue;
    }
    // A link that opened a new tab says nothing about the page that it led to.
    if (scene.step.effect.newTab && plan.kind !== "act") continue;
    const implied =
      scene.index < (last?.index ?? 0) &&
      !!scene.after &&
      writer.readsPage(scene.after) &&
      isImplied(scene, next.get(scene));
    const best = implied ? undefined : assertFirst(scene, outcomesOf(scene, evidence));
    if (scene.beforeLate) assertFirst(scene, lateOutcomesOf(scene, evidence, next.get(scene)));
    const { page, after } = scene;
    const movedOn =
      after &&
      page &&
      page.url.pathname !== after.url.pathname &&
      submission(scene) &&
      !wasRejected(scene);
    if (scene === last && movedOn && best?.kind !== "path")
      assertFirst(scene, pathOutcomeOf(scene));
    if (scene === last && !asserted) assertFirst(scene, anyOutcomeOf(scene, evidence));
    for (const record of evidence.records.createdBy(scene)) offerId(record, script, writer);
  }
  writer.enterUnsent();
  abandonEdits("Nothing has sent this to the server yet.");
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
    if (rest.slice(0, count).some(({ leaves }) => leaves)) page = scene.after;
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
  const redirected = step.effect.requests.some(({ redirects }) => redirects.length > 0);
  if (redirected || sent.some((each) => isEvent(each, "click"))) return false;
  return step.type === "visit" || (!isEdit(scene) && isEdit(next));
}

/** Lets later steps ask for a new record's id, which the test then reads from this page. */
function offerId(record: Created, script: Script, writer: Writer): void {
  const page = record.scene.after;
  if (!page) return;
  const slot = writer.reserve(page);
  const read = (): Expr | undefined => {
    if (slot.path && lastIdIn(pathAndQuery(page.url)) === record.id) return slot.path();
    for (const element of allElements(page.root)) {
      const name = attributeWithId(element, record);
      const found = name && uniquely(element, page, script.evidence);
      if (found && !found.fragile)
        return script.helper("attribute", slot.html(), string(found.selector), string(name));
    }
    return undefined;
  };
  let variable: string | undefined;
  script.ids.set(record, () => {
    const source = variable ? undefined : read();
    if (source) {
      variable = script.variable(`${record.kind || "record"}_id`);
      slot.fill(match(variable, script.helper("id_in", source)));
    }
    return variable;
  });
}

function attributeWithId(element: Element, { kind, id }: Created): string | undefined {
  const own = referencesOf(element).filter(
    (each) => each.id === id && (!each.kind || each.kind === kind),
  );
  return own.find((each) => lastIdIn(element.attribs[each.in] ?? "") === id)?.in;
}
