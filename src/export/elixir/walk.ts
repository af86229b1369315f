import { withoutFragment } from "../../page/url.ts";
import type { Request, Step } from "../../recording/format.ts";
import { claimFor } from "../assertions/checks.ts";
import { assertionsFor } from "../assertions/suggestions.ts";
import { doubtsAbout, flawOf } from "../doubts.ts";
import { submission } from "../evidence/accounts.ts";
import { downloadOf, lateMoveOf, wasRedirected } from "../evidence/effects.ts";
import { anyLeaves, isEvent, request } from "../evidence/messages.ts";
import { pathAndQuery } from "../evidence/pages.ts";
import { isEdit, type Scene } from "../evidence/scenes.ts";
import { SAMPLE_NOTE } from "../samples.ts";
import { type Triage, triageOf } from "../triage.ts";
import { unseenCausesOf } from "../unseen-causes.ts";
import { checkResult } from "../verdicts.ts";
import { recordWarner } from "./fixtures.ts";
import { offerId } from "./ids.ts";
import type { Script } from "./script.ts";
import { string } from "./syntax.ts";
import type { Writer } from "./writer.ts";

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
      writer.download?.(scene, download);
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
    const flaw = flawOf(scene);
    if (flaw) verdicts.warn(scene, flaw);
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
  writer.enterUnsent?.();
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
  const checks = scene.step.checks?.map((check) => {
    const { claim, problem: known } = claimFor(check, scene, evidence, claims.textOf);
    if (!claim) writer.comment(scene);
    const own = claim && claims.write(scene, claim);
    const problem = known ?? own;
    if (problem) verdicts.warn(scene, problem);
    return checkResult(problem);
  });
  if (checks) verdicts.add(scene, { checks });
}

function send(scene: Scene, script: Script, writer: Writer): void {
  if (isEdit(scene)) script.unsent.push(scene);
  const { step } = scene;
  if (step.type === "upload") script.verdicts.note(scene, SAMPLE_NOTE);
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

  return (
    !previous || (left !== undefined && withoutFragment(left) !== withoutFragment(step.before.url))
  );
}

function bridge(scene: Scene, script: Script, writer: Writer): void {
  const url = scene.from;
  if (!url) return;
  script.verdicts.warn(
    scene,
    `No recorded step leads to ${pathAndQuery(url)}, so the test visits it. Check that it needs nothing that happened in between.`,
  );
  const effect = { requests: [], events: [], dialogs: [] };
  const step: Step = { type: "visit", url: url.href, cause: "address", effect };
  const sent = [{ ...request("GET", url), leaves: true }];
  writer.send({ index: scene.index, step, sent, after: scene.page }, sent);
}

/** Arriving needs no assertion where the next call proves it, by finding what it acts on. */
function isImplied(scene: Scene, next?: Scene): boolean {
  const { step, sent } = scene;
  if (!next?.element || next.step.type === "visit" || submission(scene)) return false;
  if (wasRedirected(step) || sent.some((each) => isEvent(each, "click"))) return false;
  return step.type === "visit" || (!isEdit(scene) && isEdit(next));
}
