import { pageReader } from "../../analysis/pages/test-page.ts";
import { isEdit } from "../../analysis/steps.ts";
import type { Inspection, PageSource } from "../../capture/picker/report.ts";
import type { ExportOptions, Snippets } from "../../export/exporter.ts";
import { exportSnippets } from "../../export/index.ts";
import type { Element } from "../../html/tree.ts";
import { defaultButton, formOf } from "../../page/controls.ts";
import { type StepResult, stateOf } from "../../plan/results.ts";
import { stateWarnings } from "../../plan/warnings.ts";
import {
  type Effect,
  type Recording,
  type Request,
  type Step,
  VERSION,
} from "../../recording/format.ts";
import { addressOf } from "../../recording/pages/address.ts";
import { align } from "../../recording/pages/align.ts";
import { actionFor, controlAround, StepSampler } from "./sample-step.ts";

export interface ReadyLine extends Pick<StepResult, "state" | "reason"> {
  verb: Step["type"] | "assert";
  code: string;
}

export interface Readiness {
  /** Where the element is: in the test's HTML, only in the browser, or around the LiveView. */
  presence: "server" | "browser" | "layout" | "frame" | "unknown";
  lines: ReadyLine[];
}

const NO_EFFECT: Effect = { requests: [], events: [], dialogs: [] };
const CONTROL = /^(a|button|input|select|textarea)$/;

/**
 * Whether a test would see the inspected element, and lines that act on it and assert it. They are
 * planned from a synthetic recording, so they match what a real recording would export.
 */
export function readyLines(
  inspection: Inspection,
  source: PageSource,
  options: ExportOptions,
): Readiness {
  const { url, trace, root, state } = inspection;
  const before = { url, page: "page", view: source.view && "view" };
  const load: Request = { kind: "document", method: "GET", url, redirects: [], status: 200 };
  const visit: Step = {
    type: "visit",
    url,
    cause: "address",
    effect: { ...NO_EFFECT, requests: [load], after: before },
  };
  const pages = { page: source.page, view: source.view ?? "" };
  const recordingOf = (...steps: Step[]): Recording => ({
    version: VERSION,
    title: "",
    loggedIn: false,
    steps,
    pages,
  });
  const snippetsFor = (...steps: Step[]) => exportSnippets(recordingOf(...steps), options);

  const page = pageReader(recordingOf())(before);
  const inLayout = !!page?.view && !trace?.inView;
  const tree = inLayout ? page?.document : (page?.view ?? page?.document);
  const element = tree && trace && align(tree, trace);
  const targetAt = (node?: Element) => ({
    ...inspection.target,
    ...(node && { tag: node.name, [tree === page?.view ? "viewNode" : "node"]: addressOf(node) }),
  });
  const sampler = page && tree && new StepSampler(page, tree);
  function stepOn(control?: Element): Step {
    const { action, effect } =
      control && sampler
        ? sampler.actOn(control)
        : { action: actionFor(inspection.field), effect: NO_EFFECT };
    return { ...action, before, target: targetAt(control), effect } as Step;
  }

  const control = element && controlAround(element);
  const step = stepOn(control);
  let { action, can } = snippetsFor(visit, step);
  // Some libraries have no call for one field: its value is part of the call that sends the form.
  const form = control && isEdit(step) && !action.code && formOf(control);
  const button = form && defaultButton(form);
  if (button) ({ action } = snippetsFor(visit, step, stepOn(button)));
  const { checks } = snippetsFor({
    ...visit,
    checks: [{ kind: "present", target: targetAt(element) }],
  });

  action.diagnostics.push(...stateWarnings(state, can));
  const line = (verb: ReadyLine["verb"], { code, diagnostics }: Snippets["action"]) => ({
    verb,
    code,
    ...stateOf(diagnostics, can),
  });
  const lines = [
    // Omit the action if it has no code and the element is not a control, such as a heading.
    ...(action.code || CONTROL.test(inspection.target.tag) ? [line(step.type, action)] : []),
    ...checks.map((check) => line("assert", check)),
  ];
  if (root !== "document") return { presence: root === "frame" ? "frame" : "browser", lines };
  if (inLayout) return { presence: "layout", lines };
  return { presence: source.fromDom ? "unknown" : element ? "server" : "browser", lines };
}
