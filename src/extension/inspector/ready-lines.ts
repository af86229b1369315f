import type { Inspection, PageSource } from "../../capture/picker-report.ts";
import { selectorFor } from "../../export/assertions.ts";
import { stringLiteral } from "../../export/elixir/literal.ts";
import { phrasesIn } from "../../export/evidence/content.ts";
import { pageReader, type TestPage } from "../../export/evidence/pages.ts";
import { exportRecording, type StepResult } from "../../export/index.ts";
import type { Element } from "../../html/tree.ts";
import { fieldKind } from "../../page/controls.ts";
import { visibleText } from "../../page/text.ts";
import { addressOf } from "../../recording/address.ts";
import { align } from "../../recording/align.ts";
import { type Effect, type Recording, type Step, VERSION } from "../../recording/format.ts";
import { isMasked } from "../../recording/placeholders.ts";
import { type Candidate, parsedSelectors } from "../../selector/parsed.ts";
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

type Choice = Pick<Candidate, "selector" | "fragile"> & { reason?: string };

const NOTHING: Effect = { requests: [], events: [], dialogs: [] };
const LONGEST_TEXT = 80;
const json = JSON.stringify;
const elixir = stringLiteral;

/** A recording has no step that asserts, so these lines cannot come from the exporter. */
const ASSERTIONS: Record<string, (css: string, text?: string) => string> = {
  "phoenix-test": (css, text) =>
    `|> assert_has(${elixir(css)}${text ? `, text: ${elixir(text)}` : ""})`,
  "live-view-test": (css, text) =>
    `assert has_element?(view, ${elixir(css)}${text ? `, ${elixir(text)}` : ""})`,
  typescript: (css, text) => `.assertHas(${json(css)}${text ? `, { text: ${json(text)} }` : ""})`,
  playwright: (css, text) =>
    `await expect(page.locator(${json(css)})).${text ? `toContainText(${json(text)})` : "toBeAttached()"};`,
};

/** Whether a test would see the inspected element, and lines that act on it and assert it. */
export function readyLines(inspection: Inspection, source: PageSource, target: string): Readiness {
  const { url, trace, root } = inspection;
  const before = { url, page: "page", view: source.view && "view" };
  const visit: Step = {
    type: "visit",
    url,
    cause: "address",
    effect: { ...NOTHING, after: before },
  };
  const pages = { page: source.page, view: source.view ?? "" };
  const recording: Recording = {
    version: VERSION,
    title: "",
    loggedIn: false,
    steps: [visit],
    pages,
  };

  const page = pageReader(recording)(before);
  const inLayout = !!page?.view && !trace?.inView;
  const tree = inLayout ? page?.document : (page?.view ?? page?.document);
  const element = tree && trace && align(tree, trace);

  let step = { type: "click", before, target: inspection.target, effect: NOTHING } as Step;
  if (element && page) {
    const actor = actorFor(element);
    const { action, effect } = rehearse(actor, page);
    const place = { tag: actor.name, [tree === page.view ? "viewNode" : "node"]: addressOf(actor) };
    step = { ...action, before, target: { ...inspection.target, ...place }, effect } as Step;
  }
  const line = exported({ ...recording, steps: [visit, step] }, target);
  // That a heading or a cell takes no click is not worth a line.
  const isInert =
    line.code === "" && !/^(a|button|input|select|textarea)$/.test(inspection.target.tag);
  const lines = isInert ? [] : [line];

  // A test in a browser sees the DOM, and any other only the server's HTML.
  if (target === "playwright" && root === "document")
    lines.push(...asserted(target, inspection.candidates, element));
  else if (
    element &&
    page &&
    element !== page.root &&
    !inLayout &&
    (page.live || target !== "live-view-test")
  ) {
    lines.push(...asserted(target, selectorsOf(element, page), element));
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

function asserted(target: string, [best]: Choice[], element?: Element): ReadyLine[] {
  const code = best && ASSERTIONS[target]?.(best.selector, element && quotableText(element));
  return code
    ? [{ verb: "assert", code, state: best.fragile ? "warning" : "proven", reason: best.reason }]
    : [];
}

/** With its text to go by, an element needs no selector that is unique, and so no position. */
function selectorsOf(element: Element, page: TestPage): Choice[] {
  const ranked = parsedSelectors(element);
  const text = ranked[0]?.fragile && quotableText(element);
  const selector = text && selectorFor({ kind: "appeared", element, text, page }, visibleText);
  return selector ? [{ selector, fragile: false }] : ranked;
}

function quotableText(element: Element): string | undefined {
  const text = fieldKind(element) ? undefined : phrasesIn(element)[0]?.text;
  return text && text.length <= LONGEST_TEXT && !isMasked(text) ? text : undefined;
}
