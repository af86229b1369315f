import { clickRequest } from "../../page/request.ts";
import type { Step } from "../../recording/format.ts";
import { TOKEN } from "../../recording/secrets/placeholders.ts";
import { attributeSelector } from "../../selector/escape.ts";
import { isMailbox } from "../evidence/content.ts";
import { firstLoadOf } from "../evidence/effects.ts";
import { isEvent, isFetch, isGet } from "../evidence/messages.ts";
import { select } from "../select.ts";
import { triageOf, UNSEEN_FRAME } from "../triage.ts";
import { byScripts, withoutBrowser } from "./browserless.ts";
import type { Attempt, Call, Situation } from "./calls.ts";
import { addressOf, recordedEffects } from "./effects.ts";
import { pageAfter } from "./entered.ts";
import { gestureOf } from "./gestures.ts";
import type { Route } from "./route.ts";
import type { RecordIds } from "./variables.ts";
import { targetOf, wholePage } from "./whole-page.ts";

type Visit = Extract<Step, { type: "visit" }>;

/** The calls that stand for a step. */
export function attemptAt<Place>(
  situation: Situation<Place>,
  route: Route,
  ids: RecordIds,
): Attempt<Place> {
  const { scene, evidence, rules } = situation;
  const { step, sent, from } = scene;
  const triage = triageOf(scene, evidence);
  if (triage.kind === "emailed link") {
    const place = rules.bySelector(`a${attributeSelector("href", triage.prefix, "*=")}`);
    return {
      calls: [
        { verb: "receiveMail", args: [], mailedPath: triage.prefix },
        { verb: "clickLink", place, args: [] },
      ],
    };
  }
  const to =
    step.type === "visit"
      ? step.url
      : (!step.effect.opened && step.effect.newTab) || step.effect.after?.url;
  if (inMailbox(to))
    return { calls: [], skipped: "The test receives its mail without the mailbox's pages." };
  if (step.type === "visit") return visit(situation, step, moveTo(situation, step, route, ids));
  if (inMailbox(step.before.url) && sent.length > 0)
    return recordedEffects(scene, sent, evidence.origin);
  if (step.effect.newTab && !step.effect.opened && sent.length === 0)
    return newTab(situation, new URL(step.effect.newTab));

  // With no evidence of what a step does, or on another site, its gesture is all there is.
  const isGuess = triage.kind === "guess" || from?.origin !== evidence.origin;
  const gesture = gestureOf(situation, step, isGuess);
  if (gesture && (rules.browser || isGuess)) return gesture;

  if (step.target.frame && sent.length === 0) {
    return { calls: [], impossible: UNSEEN_FRAME };
  }
  if (!gesture && isGuess && step.type === "click" && step.double)
    return {
      calls: [],
      impossible: "What this double click does is unknown. Replay it in the tab.",
    };
  if (!gesture && sent.length === 0 && step.type !== "hover" && (isGuess || scene.flaw)) {
    return {
      calls: [],
      impossible: scene.flaw ?? "Nothing tells which element this step is on. Record it again.",
    };
  }
  return withoutBrowser(situation, gesture);
}

function inMailbox(url = ""): boolean {
  return url.includes("/dev/") && URL.canParse(url) && isMailbox(new URL(url).pathname);
}

function visit<Place>(
  { scene, evidence, rules }: Situation<Place>,
  { url }: Visit,
  move: Call<Place>,
): Attempt<Place> {
  if (move.verb === "visit" && url.includes(TOKEN)) {
    return {
      calls: [],
      impossible:
        "This URL holds a one-time token that was not kept. Record the steps that lead to it.",
    };
  }
  const onLoad = scene.sent.filter(
    (each) => (isFetch(each) && !isGet(each)) || isEvent(each, "hook"),
  );
  const scripts = byScripts<Place>(scene, rules.browser ? [] : onLoad, evidence.origin);
  return { ...scripts, calls: [move, ...scripts.calls] };
}

function moveTo<Place>(
  { scene, evidence, rules }: Situation<Place>,
  { url, cause }: Visit,
  route: Route,
  ids: RecordIds,
): Call<Place> {
  if (cause === "reload" && route.current === url) return { verb: "reload", args: [] };
  // Without a browser, going back asks the server nothing, so it stands only for a step that did not.
  const asked = !rules.browser && !!firstLoadOf(scene.step);
  if (cause === "history" && route.previous === url && !asked) return { verb: "goBack", args: [] };
  const { page, index } = scene;
  // The app may have moved the first visit to https or to www.
  const address = addressOf(new URL(url), index === 0 ? new URL(url).origin : evidence.origin);
  const direct: Call<Place> = { verb: "visit", args: [address] };
  if (!page || page.url.href !== route.current || ids.unknownIn(direct).length === 0) return direct;

  // No path has shown this record's id yet, but a link may lead to it.
  const whole = wholePage(page);
  const link = select(whole.root, "a:not([data-method])").find(
    ({ attribs }) => attribs.href === address,
  );
  const found = link && rules.locate("clickLink", link, whole, evidence);
  return found && !found.fragile ? { verb: "clickLink", place: found.place, args: [] } : direct;
}

/** The recording stayed in its own tab, so the test does too. */
function newTab<Place>(
  { scene, evidence: { origin }, edits }: Situation<Place>,
  url: URL,
): Attempt<Place> {
  if (url.origin !== origin)
    return { calls: [], skipped: "This step opened another site in a new tab." };
  const element = targetOf(scene);
  const asked =
    element && scene.page && clickRequest(pageAfter(edits, wholePage(scene.page)), element);
  if (asked?.method === "POST")
    return { calls: [], impossible: "This step posted to a new tab, which was not recorded." };
  return {
    calls: [{ verb: "request", args: ["GET", addressOf(url, origin), { background: true }] }],
  };
}
