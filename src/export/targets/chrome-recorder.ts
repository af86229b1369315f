import type { GestureStep, Recording, Step } from "../../recording/format.ts";
import { isMasked, splitAtSecrets } from "../../recording/secrets/placeholders.ts";
import { testNames, titleOf } from "../names.ts";
import { type Call, isCheck } from "../plan/calls.ts";
import { type PlannedStep, planOf, problemsOf } from "../plan/index.ts";
import { type SessionPlace, sessionRules } from "../plan/session-rules.ts";
import { mapStrings } from "../plan/variables.ts";
import { UNNAMED_SECRET } from "../secrets.ts";
import type { ExportOptions, ExportResult, ExportTarget, StepResult } from "../target.ts";

type FlowStep = Record<string, unknown>;
type Planned = PlannedStep<SessionPlace>;
type Warn = (reason: string) => void;

/** Chrome's clicks must name a spot. This one is inside all but the smallest elements. */
const SPOT = { offsetX: 4, offsetY: 4 };
const CONNECTED = { type: "waitForElement", selectors: [["[data-phx-main].phx-connected"]] };
const ROLES: Partial<Record<Call<unknown>["verb"], string>> = {
  clickLink: "link",
  clickButton: "button",
};

/** A flow for the Recorder panel of Chrome DevTools, and for @puppeteer/replay. */
export const chromeRecorder: ExportTarget = {
  name: "chrome-recorder",
  label: "Chrome Recorder (JSON)",
  language: "json",
  setup:
    "# Import it in the Recorder panel of Chrome DevTools, or in a terminal\nnpm install --save-dev @puppeteer/replay puppeteer\nnpx @puppeteer/replay flow.json",
  write,
  writeAll() {
    throw new Error("A Chrome Recorder file holds one recording. Export them one at a time.");
  },
};

function write(recording: Recording, { testIdAttribute, suggestFor }: ExportOptions): ExportResult {
  const plan = planOf(recording, sessionRules(true), testIdAttribute, suggestFor);
  const title = titleOf(recording);
  const lines = ["{", `  "title": ${JSON.stringify(title)},`, '  "steps": ['];
  const first = lines.length;

  const steps = plan.steps.map((planned, at): StepResult => {
    const { skipped, suggestions, checks } = planned;
    const warnings = new Set(problemsOf(planned));
    const warn: Warn = (reason) => warnings.add(reason);
    const reveal = (text: string) =>
      splitAtSecrets(text).map((part, index) => {
        const { madeUp, env } = plan.secrets.get(part) ?? UNNAMED_SECRET;
        if (index % 2 && !madeUp) warn(`Chrome's format has no variables. Replace ${env} by hand.`);
        return index % 2 ? (madeUp ?? env) : part;
      });
    const from = lines.length + 1;
    for (const each of flowSteps(recording.steps[at] as Step, planned, warn)) {
      lines.push(`    ${JSON.stringify(mapStrings(each, (text) => reveal(text).join("")))},`);
    }
    const state = warnings.size > 0 ? "warning" : skipped ? "skipped" : "proven";
    const reason = [...warnings].join(" ") || skipped;
    const written = lines.length >= from;
    return {
      state,
      reason,
      suggestions,
      checks,
      lines: written ? [from, lines.length] : undefined,
    };
  });

  if (lines.length > first) lines.push(lines.pop()?.slice(0, -1) ?? "");
  const code = [...lines, "  ]", "}", ""].join("\n");
  return { code, steps, fileName: `${testNames(title).words.join("-")}.json` };
}

function flowSteps(step: Step, { scene, calls }: Planned, warn: Warn): FlowStep[] {
  const { after } = scene;
  const act =
    calls.find((call) => !isCheck(call) && (step.type === "visit" || call.verb !== "visit")) ??
    calls[0];
  const isIndirect = act && step.type !== "visit" && !act.place;
  if (isIndirect || step.type === "drag" || step.tab || calls[0]?.verb === "receiveMail") {
    warn("Chrome's format cannot say this step. Add it by hand in the Recorder.");
    return [];
  }
  if (!act) return [];
  if (step.effect.dialogs.length > 0)
    warn("Chrome's format cannot answer a dialog, so its replay waits there.");
  const isVisit = step.type === "visit";
  if (isVisit && (act.verb !== "visit" || /__ID_|__TOKEN__/.test(String(act.args[0]))))
    warn("Chrome's format can only open the recorded address, which may differ in another run.");

  const steps = isVisit ? [{ type: "navigate", url: step.url }] : gesture(step, act, warn);
  const loads = step.effect.requests.some((one) => one.kind === "document" && !one.download);
  const url = step.effect.after?.url;
  if (url && !isMasked(url) && (loads || step.unproven === "imported")) {
    const at = steps.findLastIndex(({ type }) => type !== "keyUp");
    steps[at] = { ...steps[at], assertedEvents: [{ type: "navigation", url }] };
  }
  const connects = after?.live && (loads || url !== scene.page?.url.href);
  return [...steps, ...(connects ? [CONNECTED] : []), ...calls.flatMap((call) => wait(call, warn))];
}

function gesture(step: GestureStep, call: Call<SessionPlace>, warn: Warn): FlowStep[] {
  const selectors = [[...(step.target.hosts ?? []), selectorOf(step, call, warn)]];
  const click = { type: "click", selectors, ...SPOT };
  const change = (value = "") => [{ type: "change", selectors, value }];
  const held = (keys: string[] = [], ...steps: FlowStep[]) => [
    ...keys.map((key) => ({ type: "keyDown", key })),
    ...steps,
    ...keys.map((key) => ({ type: "keyUp", key })),
  ];
  switch (step.type) {
    case "click":
      return held(step.modifiers, step.double ? { ...click, type: "doubleClick" } : click);
    case "hover":
      return [{ type: "hover", selectors }];
    case "check":
    case "choose":
      return [step.label ? { ...click, selectors: [step.label.selectors.slice(0, 1)] } : click];
    case "fill":
      return change(step.value);
    case "select":
      if (step.options.length !== 1) warn("Chrome's format selects exactly one option.");
      return change(step.options[0]?.value);
    case "submit":
    case "press": {
      // A key goes to where the focus is.
      const focus = step.target.tag === "input" && !step.unproven ? [click] : [];
      const keys = step.type === "press" ? [...(step.modifiers ?? []), step.key] : ["Enter"];
      return [...focus, ...held(keys)];
    }
    default:
      warn(`Chrome's format has no ${step.type} step. Add it by hand in the Recorder.`);
      return [];
  }
}

/** Just one, because Chrome takes whichever alternative matches first, even on the page before. */
function selectorOf(step: GestureStep, { verb, place }: Call<SessionPlace>, warn: Warn): string {
  const { name, selectors } = step.target;
  const role = ROLES[verb];
  const byWords = place && !place.scope && place.query.selector === undefined;
  const isPlain = place?.query.text === name && !/[[\]\\]/.test(name);
  if (role && byWords && isPlain) return `aria/${name}[role="${role}"]`;
  const selector = step.selector ?? selectors[0] ?? `aria/${name}`;
  if (selector.includes(":nth-"))
    warn("Only its position tells Chrome this element from others. Give it an id or a test id.");
  return selector;
}

function wait({ verb, args }: Call<SessionPlace>, warn: Warn): FlowStep[] {
  if (verb !== "assertHas" && verb !== "refuteHas") return [];
  const [selector, options = {}] = args as [string, Record<string, unknown>?];
  const { text, count, value, checked } = options;
  if (/:(lexbor|fl)-/.test(selector)) {
    warn(`Chrome does not know the selector ${selector}, so its assertion is left out.`);
    return [];
  }
  const operator = verb === "refuteHas" || count !== undefined ? "==" : ">=";
  const wanted = verb === "refuteHas" ? 0 : Number(count ?? 1);
  if (text === undefined) {
    const properties = (value ?? checked) === undefined ? undefined : { value, checked };
    return [
      { type: "waitForElement", selectors: [[selector]], operator, count: wanted, properties },
    ];
  }
  // Its text selectors cannot be combined with CSS. Spaces between elements do not count.
  const [css, words] = [selector, String(text).replace(/\s/g, "")].map((one) =>
    JSON.stringify(one),
  );
  const expression = `[...document.querySelectorAll(${css})].filter((e) => e.textContent.replace(/\\s/g, "").includes(${words})).length ${operator} ${wanted}`;
  return [{ type: "waitForExpression", expression }];
}
