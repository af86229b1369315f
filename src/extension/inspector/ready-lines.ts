import type { Inspection, PageSource } from "../../capture/picker/report.ts";
import { pageReader } from "../../export/evidence/pages.ts";
import { type ExportOptions, exportRecording, type StepResult } from "../../export/index.ts";
import type { Element } from "../../html/tree.ts";
import { defaultButton, formOf } from "../../page/controls.ts";
import { type Effect, type Recording, type Step, VERSION } from "../../recording/format.ts";
import { addressOf } from "../../recording/pages/address.ts";
import { align } from "../../recording/pages/align.ts";
import { actorFor, rehearsalOn, rehearse } from "./rehearsal.ts";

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
const ASSERTION =
  /^\s*(\|> |\.|await )?(Assertions\.)?(assert|expect)|"waitForE(lement|xpression)"/;
/** What a target asserts of any page that has loaded: its status, or that its LiveView is ready. */
const LOADED = /(status ==|status:|_response\(conn,) 200\)?$|\.phx-connected/;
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
    effect: {
      ...NOTHING,
      requests: [{ kind: "document", method: "GET", url, redirects: [], status: 200 }],
      after: before,
    },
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

  function stepOn(actor?: Element): Step {
    const { action, effect } =
      actor && rehearsal
        ? rehearse(actor, rehearsal)
        : { action: { type: "click" }, effect: NOTHING };
    return { ...action, before, target: targetOf(actor), effect } as Step;
  }

  const actor = element && actorFor(element);
  const rehearsal = page && tree && rehearsalOn(page, tree);
  const step = stepOn(actor);
  let act = lastStep(recordingOf(visit, step), options);
  // Some libraries have no call for one field: its value is part of the call that sends the form.
  const form = actor && step.type !== "click" && act.result?.state === "skipped" && formOf(actor);
  const button = form && defaultButton(form);
  if (button) act = lastStep(recordingOf(visit, step, stepOn(button)), options);
  const check = lastStep(
    recordingOf({ ...visit, checks: [{ kind: "present", target: targetOf(element) }] }),
    options,
  );
  // After a request, some targets assert its status, which here is made up.
  const [gesture = []] = splitAtAssertions(act.lines);
  const [, assertion = []] = splitAtAssertions(check.lines.filter((line) => !LOADED.test(line)));

  const lines: ReadyLine[] = [];
  // That a heading or a cell takes no click is not worth a line.
  if (gesture.length > 0 || CONTROL.test(inspection.target.tag))
    lines.push(readyLine(step.type, gesture, act.result));
  lines.push(readyLine("assert", assertion, check.result?.checks?.[0]));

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

/** The lines before the first assertion, then those of each assertion. */
function splitAtAssertions(lines: string[]): string[][] {
  const parts: string[][] = [[]];
  for (const line of lines) {
    if (ASSERTION.test(line)) parts.push([]);
    parts.at(-1)?.push(line);
  }
  return parts;
}

function readyLine(
  verb: ReadyLine["verb"],
  lines: string[],
  verdict?: Pick<StepResult, "state" | "reason">,
): ReadyLine {
  const indent = Math.min(...lines.map((line) => line.search(/\S/)));
  const text = lines.map((line) => line.slice(indent)).join("\n");
  // A link of a chain goes before others.
  const code = text.startsWith(".") ? text.replace(/;$/, "") : text;
  const { state, reason } = verdict ?? { state: "warning", reason: "This target cannot say it." };
  return { verb, code, state, reason };
}
