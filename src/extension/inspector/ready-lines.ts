import type { Inspection, PageSource } from "../../capture/picker-report.ts";
import { stringLiteral } from "../../export/elixir/literal.ts";
import { phrasesIn } from "../../export/evidence/content.ts";
import { pageReader, type TestPage } from "../../export/evidence/pages.ts";
import { exportRecording, type StepResult } from "../../export/index.ts";
import type { Element } from "../../html/tree.ts";
import { fieldKind } from "../../page/controls.ts";
import { addressOf } from "../../recording/address.ts";
import { align } from "../../recording/align.ts";
import { type Recording, type Step, VERSION } from "../../recording/format.ts";
import { isMasked } from "../../recording/placeholders.ts";
import { parsedSelectors } from "../../selector/parsed.ts";
import { actorFor, rehearse } from "./rehearsal.ts";

export interface ReadyLine extends Pick<StepResult, "state" | "reason"> {
  verb: Step["type"] | "assert";
  code: string;
}

export interface Readiness {
  /** Where the element is: in the test's HTML, only in the browser, or around the LiveView. */
  presence: "server" | "browser" | "layout" | "frame" | "unknown";
  lines: ReadyLine[];
}

const LONGEST_TEXT = 80;
const json = JSON.stringify;
const elixir = stringLiteral;

/** A recording has no step that asserts, so these lines cannot come from the exporter. */
const ASSERTIONS: Record<string, (css: string, text?: string) => string> = {
  "phoenix-test": (css, text) => `|> assert_has(${elixir(css)}${text ? `, text: ${elixir(text)}` : ""})`,
  "live-view-test": (css, text) => `assert has_element?(view, ${elixir(css)}${text ? `, ${elixir(text)}` : ""})`,
  typescript: (css, text) => `.assertHas(${json(css)}${text ? `, { text: ${json(text)} }` : ""})`,
  playwright: (css, text) =>
    `await expect(page.locator(${json(css)})).${text ? `toContainText(${json(text)})` : "toBeAttached()"};`,
};

/** Whether a test would see the inspected element, and lines that act on it and assert it. */
export function readyLines(inspection: Inspection, source: PageSource, target: string): Readiness {
  const { url, trace, root } = inspection;
  // Its own snapshot is what the exporter proves against; `presence` tells how far to trust that.
  const snapshot = { url, page: "page", view: source.view && "view" };
  const pages = { page: source.page, view: source.view ?? "" };
  const visited = { requests: [], events: [], dialogs: [], after: snapshot };
  const visit: Step = { type: "visit", url, cause: "address", effect: visited };
  const recording: Recording = { version: VERSION, title: "", loggedIn: false, steps: [visit], pages };

  const page = pageReader(recording)(snapshot);
  const inLayout = !!source.view && !trace?.inView;
  const tree = inLayout ? page?.document : (page?.view ?? page?.document);
  const element = tree && trace && align(tree, trace);

  const actor = element && actorFor(element);
  const act = actor && page ? rehearse(actor, page) : { action: { type: "click" }, effect: { ...visited, after: undefined } };
  const place = actor && { tag: actor.name, [tree === page?.view ? "viewNode" : "node"]: addressOf(actor) };
  const step = { ...act.action, before: snapshot, target: { ...inspection.target, ...place }, effect: act.effect };
  const lines = [exported({ ...recording, steps: [visit, step as Step] }, target)];

  const isSeen = element && page && (!inLayout || target === "playwright");
  const assertion = isSeen
    ? assertionFor(element, page)
    : target === "playwright" && root === "document" && inspection.candidates[0];
  const write = ASSERTIONS[target];
  if (assertion && write) {
    const code = write(assertion.selector, "text" in assertion ? assertion.text : undefined);
    lines.push({ verb: "assert", code, ...(assertion.fragile ? { state: "warning", reason: assertion.reason } : { state: "proven" }) });
  }

  if (root !== "document") return { presence: root === "frame" ? "frame" : "browser", lines };
  if (inLayout) return { presence: "layout", lines };
  return { presence: source.fromDom ? "unknown" : element ? "server" : "browser", lines };
}

function exported(recording: Recording, target: string): ReadyLine {
  const { code, steps } = exportRecording(recording, { target });
  const { state = "skipped", reason, lines: [first, last] = [1, 0] } = steps.at(-1) ?? {};
  // A warning's comment is shown as the reason instead.
  const own = code
    .split("\n")
    .slice(first - 1, last)
    .filter((line) => !/^\s*(#|\/\/|$)/.test(line));
  const indent = Math.min(...own.map((line) => line.search(/\S/)));
  const verb = recording.steps.at(-1)?.type ?? "click";
  return { verb, code: own.map((line) => line.slice(indent)).join("\n"), state, reason };
}

function assertionFor(element: Element, page: TestPage) {
  const [best] = element === page.root ? [] : parsedSelectors(element);
  const text = fieldKind(element) ? undefined : phrasesIn(element)[0]?.text;
  const isQuotable = text && text.length <= LONGEST_TEXT && !isMasked(text);
  return best && { ...best, text: isQuotable ? text : undefined };
}
