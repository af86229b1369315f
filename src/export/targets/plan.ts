import { clickRequest } from "../../page/request.ts";
import type { Recording, Step } from "../../recording/format.ts";
import { TOKEN } from "../../recording/placeholders.ts";
import { attributeSelector } from "../../selector/escape.ts";
import { isMailbox } from "../evidence/content.ts";
import { type Evidence, evidenceOf } from "../evidence/index.ts";
import { isEvent, isFetch, isGet } from "../evidence/messages.ts";
import { usedBy } from "../evidence/records.ts";
import { isEdit, type Scene } from "../evidence/scenes.ts";
import { select } from "../ladder.ts";
import { type Secret, secretsOf } from "../secrets.ts";
import { planFor } from "../triage.ts";
import { byScripts, withoutBrowser } from "./browserless.ts";
import type { Attempt, Call, Rules } from "./calls.ts";
import { checksOf } from "./checks.ts";
import { addressOf, recordedEffects } from "./effects.ts";
import { pageAfter } from "./entered.ts";
import { gestureOf } from "./gestures.ts";
import { type RecordId, RecordIds } from "./variables.ts";
import { targetOf, wholePage } from "./whole-page.ts";

/** A recording as calls. Replay runs them, and the TypeScript targets print them. */
export interface Plan<Place> {
  origin: string;
  steps: PlannedStep<Place>[];
  /** Those that the calls use, by placeholder. */
  secrets: Map<string, Secret>;
  ids: RecordId[];
}

export interface PlannedStep<Place> extends Attempt<Place> {
  scene: Scene;
  warnings: string[];
  /** What the app's database must hold for this step. */
  needs: string[];
}

/** For a placeholder that no step typed. */
const UNNAMED_SECRET = { name: "secret", env: "PIPEWRIGHT_SECRET" };

export function planOf<Place>(recording: Recording, rules: Rules<Place>): Plan<Place> {
  const evidence = evidenceOf(recording);
  const planner = new Planner(evidence, rules);
  const steps = evidence.scenes.map((scene) => planner.plan(scene));
  const last = steps.findLast(({ calls }) => calls.length > 0);
  for (const step of steps) {
    if (step.calls.length === 0) continue;
    const followed = planner.followed.has(step.scene);
    step.calls.push(...checksOf(step.scene, evidence, rules, { isLast: step === last, followed }));
  }
  const known = secretsOf(recording, evidence.scenes);
  const used = JSON.stringify(steps.map(({ calls }) => calls.map(({ args }) => args))).match(
    /__SECRET_\d+__/g,
  );
  const secrets = new Map(used?.map((each) => [each, known.get(each) ?? UNNAMED_SECRET]));
  return { origin: evidence.origin, steps, secrets, ids: planner.ids.used };
}

class Planner<Place> {
  readonly ids: RecordIds;
  /** The steps after which the test is at the address that the browser was at. */
  readonly followed = new Set<Scene>();
  /** The addresses that going back is sure to lead through. */
  #history: string[] = [];
  #edits: Scene[] = [];
  readonly #needed = new Set<string>();

  constructor(
    private readonly evidence: Evidence,
    private readonly rules: Rules<Place>,
  ) {
    this.ids = new RecordIds(evidence);
  }

  plan(scene: Scene): PlannedStep<Place> {
    const attempt = this.#attempt(scene);
    const warnings = [...(attempt.warnings ?? [])];
    const applied = attempt.calls.map((call) => this.ids.apply(call));
    const calls = attempt.impossible ? [] : applied.map(({ call }) => call);
    for (const { id } of applied.flatMap(({ unknown }) => unknown)) {
      warnings.push(
        `The id ${id} is of a record that the flow created, and will differ. Reach the record through a link instead.`,
      );
    }
    if (calls.length > 0) {
      if (scene.flaw && !this.rules.browser) warnings.push(scene.flaw);
      if (scene.index === 0 && this.evidence.user)
        warnings.push("The recording starts logged in. Record the login as its first steps.");
      this.#follow(scene, calls);
    }
    return {
      ...attempt,
      scene,
      calls,
      warnings,
      needs: calls.length > 0 ? this.#needs(scene) : [],
    };
  }

  #attempt(scene: Scene): Attempt<Place> {
    const { evidence, rules } = this;
    const { step, sent } = scene;
    const triage = planFor(scene, evidence);
    if (triage.kind === "emailed link") {
      const place = rules.bySelector(`a${attributeSelector("href", triage.prefix, "*=")}`);
      return {
        calls: [
          { verb: "receiveMail", args: [], mailedPath: triage.prefix },
          { verb: "clickLink", place, args: [] },
        ],
      };
    }
    const pathOf = (url?: string) => (url && URL.canParse(url) ? new URL(url).pathname : "");
    const to = step.type === "visit" ? step.url : (step.effect.newTab ?? step.effect.after?.url);
    if (isMailbox(pathOf(to)))
      return { calls: [], skipped: "The test receives its mail without the mailbox's pages." };
    if (step.type === "visit") return this.#visit(scene, step);
    if (isMailbox(pathOf(step.before.url)) && sent.length > 0)
      return recordedEffects(scene, sent, evidence.origin);
    if (step.effect.newTab && sent.length === 0)
      return this.#newTab(scene, new URL(step.effect.newTab));

    const gesture = gestureOf(scene, step, evidence, rules);
    if (gesture && rules.browser) return gesture;
    if (step.target.frame && sent.length === 0)
      return {
        calls: [],
        impossible:
          "This step is in a frame, which the test cannot see. Record the frame's own page.",
      };
    if (triage.kind === "impossible" && scene.flaw && !gesture)
      return { calls: [], impossible: scene.flaw };
    return withoutBrowser({ scene, evidence, rules, edits: this.#edits }, gesture);
  }

  #visit(scene: Scene, { url, cause }: Extract<Step, { type: "visit" }>): Attempt<Place> {
    const { origin } = this.evidence;
    const move = this.#moveTo(scene, url, cause);
    if (move.verb === "visit" && url.includes(TOKEN))
      return {
        calls: [],
        impossible:
          "This URL holds a one-time token that was not kept. Record the steps that lead to it.",
      };
    const extras = this.rules.browser
      ? []
      : scene.sent.filter((each) => (isFetch(each) && !isGet(each)) || isEvent(each, "hook"));
    const scripts = byScripts<Place>(scene, extras, origin);
    return { ...scripts, calls: [move, ...scripts.calls] };
  }

  #moveTo({ page, index }: Scene, url: string, cause: string): Call<Place> {
    if (cause === "reload" && this.#history.at(-1) === url) return { verb: "reload", args: [] };
    if (cause === "history" && this.#history.at(-2) === url) return { verb: "goBack", args: [] };
    const target = new URL(url);
    // The app may have moved the first visit to https or to www.
    const visit: Call<Place> = {
      verb: "visit",
      args: [addressOf(target, index === 0 ? target.origin : this.evidence.origin)],
    };
    if (
      !page ||
      page.url.href !== this.#history.at(-1) ||
      this.ids.apply(visit).unknown.length === 0
    )
      return visit;
    // No path has shown this record's id yet, but a link may lead to it.
    const whole = wholePage(page);
    const link = select(whole.root, "a:not([data-method])").find(
      ({ attribs }) => attribs.href === visit.args[0],
    );
    const found = link && this.rules.locate("clickLink", link, whole, this.evidence);
    return found && !found.fragile ? { verb: "clickLink", place: found.place, args: [] } : visit;
  }

  /** The recording stayed in its own tab, so the test does too. */
  #newTab(scene: Scene, url: URL): Attempt<Place> {
    const { origin } = this.evidence;
    if (url.origin !== origin)
      return { calls: [], skipped: "This step opened another site in a new tab." };
    const element = targetOf(scene);
    const asked =
      element && scene.page && clickRequest(pageAfter(this.#edits, wholePage(scene.page)), element);
    if (asked?.method === "POST")
      return { calls: [], impossible: "This step posted to a new tab, which was not recorded." };
    return {
      calls: [{ verb: "request", args: ["GET", addressOf(url, origin), { background: true }] }],
    };
  }

  /** Keeps track of where the calls leave the test. */
  #follow(scene: Scene, calls: Call<Place>[]): void {
    const { step, sent, element } = scene;
    const url = step.effect.after?.url;
    const resets = element?.attribs.type === "reset";
    if (isEdit(scene)) this.#edits.push(scene);
    if (resets || step.type === "visit" || sent.some(({ leaves }) => leaves)) this.#edits = [];

    const inBackground = calls.every(({ args }) => (args[2] as { background?: true })?.background);
    if (!url || inBackground) return;
    this.followed.add(scene);
    this.ids.learnFrom(scene);
    const verb = calls[0]?.verb;
    const loads = step.effect.requests.filter(
      ({ kind, download }) => kind === "document" && !download,
    ).length;
    // A live page may replace its entry, and a mail or a second load adds one of its own.
    const isSure =
      loads === 1 || (step.type === "click" && element?.attribs["data-phx-link-state"] === "push");
    if (verb === "goBack") this.#history.pop();
    else if (verb === "reload" || (loads === 0 && url === this.#history.at(-1)))
      this.#history.splice(-1, 1, url);
    else if (isSure && verb !== "receiveMail" && url !== this.#history.at(-1))
      this.#history.push(url);
    else this.#history = [url];
  }

  #needs(scene: Scene): string[] {
    return usedBy(scene).flatMap(({ kind, id }) => {
      if (this.evidence.records.created({ kind, id }) || this.#needed.has(id)) return [];
      this.#needed.add(id);
      return [
        `This step uses a ${kind.replaceAll("_", " ") || "record"} that the flow did not create. Seed it before the test runs.`,
      ];
    });
  }
}
