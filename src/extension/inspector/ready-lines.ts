import type { Inspection, PageSource } from "../../capture/picker-report.ts";
import { pageReader } from "../../export/evidence/pages.ts";
import { type ExportOptions, exportRecording, type StepResult } from "../../export/index.ts";
import type { Element } from "../../html/tree.ts";
import { addressOf } from "../../recording/address.ts";
import { align } from "../../recording/align.ts";
import { type Effect, type Recording, type Step, VERSION } from "../../recording/format.ts";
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

const NOTHING: Effect = { requests: [], events: [], dialogs: [] };
const ASSERTION = /^\s*(\|> |\.|await )?(assert|expect)/;
const COMMENT = /^\s*(#|\/\/|$)/;
const CONTROL = /^(a|button|input|select|textarea)$/;

/**
 * Whether a test would see the inspected element, and lines that act on it and assert it. Each
 * line is cut from the export of a made-up recording, so that it is what recording would give.
 */
export function readyLines(
  inspection: Inspection,
  source: PageSource,
  options: ExportOptions,
): Readiness {
  const { url, trace, root } = inspection;
  const before = { url, page: "page", view: source.view && "view" };
  const visit: Step = {
    type: "visit",
    url,
    cause: "address",
    effect: { ...NOTHING, after: before },
  };
  const pages = { page: source.page, view: source.view ?? "" };
  const recordingOf = (...steps: Step[]): Recording => ({
    version: VERSION,
    title: "",
    loggedIn: false,
    steps,
    pages,
  });

  const page = pageReader(recordingOf())(before);
  const inLayout = !!page?.view && !trace?.inView;
  const tree = inLayout ? page?.document : (page?.view ?? page?.document);
  const element = tree && trace && align(tree, trace);
  const targetOf = (node?: Element) => ({
    ...inspection.target,
    ...(node && { tag: node.name, [tree === page?.view ? "viewNode" : "node"]: addressOf(node) }),
  });

  const actor = element && actorFor(element);
  const { action, effect } =
    actor && page ? rehearse(actor, page) : { action: { type: "click" }, effect: NOTHING };
  const step = { ...action, before, target: targetOf(actor), effect } as Step;
  const act = lastStep(recordingOf(visit, step), options);
  const check = lastStep(
    recordingOf({ ...visit, checks: [{ kind: "present", target: targetOf(element) }] }),
    options,
  );
  const start = check.lines.findIndex((line) => ASSERTION.test(line));

  const lines: ReadyLine[] = [];
  // That a heading or a cell takes no click is not worth a line.
  if (act.lines.length > 0 || CONTROL.test(inspection.target.tag))
    lines.push(readyLine(step.type, act.lines, act.result));
  lines.push(
    readyLine("assert", start < 0 ? [] : check.lines.slice(start), check.result?.checks?.[0]),
  );

  if (root !== "document") return { presence: root === "frame" ? "frame" : "browser", lines };
  if (inLayout) return { presence: "layout", lines };
  return { presence: source.fromDom ? "unknown" : element ? "server" : "browser", lines };
}

/** The last step's code, without the assertions that would only guess at the server's answer. */
function lastStep(
  recording: Recording,
  options: ExportOptions,
): { lines: string[]; result?: StepResult } {
  const offered = exportRecording(recording, options).steps.at(-1)?.suggestions ?? [];
  const suggested = Object.fromEntries(offered.map(({ key }) => [key, false]));
  const quiet = recording.steps.map((step) => ({ ...step, suggested }));
  const { code, steps } = exportRecording({ ...recording, steps: quiet }, options);
  const result = steps.at(-1);
  const [first, last] = result?.lines ?? [1, 0];
  // A warning's comment is shown as the reason instead.
  const lines = code
    .split("\n")
    .slice(first - 1, last)
    .filter((line) => !COMMENT.test(line));
  return { lines, result };
}

function readyLine(
  verb: ReadyLine["verb"],
  lines: string[],
  verdict?: Pick<StepResult, "state" | "reason">,
): ReadyLine {
  const indent = Math.min(...lines.map((line) => line.search(/\S/)));
  const code = lines.map((line) => line.slice(indent)).join("\n");
  const { state, reason } = verdict ?? { state: "warning", reason: "This target cannot say it." };
  return { verb, code, state, reason };
}
