import { analyze } from "../analysis/index.ts";
import { lateNavigationOf } from "../analysis/messages/effects.ts";
import { anyLeavesPage } from "../analysis/messages/messages.ts";
import { editsAfter } from "../analysis/pages/edits.ts";
import { iterateSteps } from "../analysis/pages/folding.ts";
import { pathAndQuery } from "../analysis/pages/test-page.ts";
import { type AnalyzedStep, isEdit } from "../analysis/steps.ts";
import { valuesSentFor } from "../analysis/submissions.ts";
import type { ProjectFacts } from "../project/facts.ts";
import type { Recording } from "../recording/format.ts";
import { type ActionChoice, actionsFor, unreachedPage } from "./actions.ts";
import { planCheck } from "./assertions/checks.ts";
import { AssertionPlanner, isServerAction, type Suggestion } from "./assertions/index.ts";
import { PlanContext } from "./context.ts";
import { type Diagnostic, levelOf } from "./diagnostics.ts";
import { requirementsOf, unmet } from "./requirements.ts";

import type { CheckCalls, Target, TargetDefinition } from "./target.ts";
import { recordingWarnings, requestWarnings, stepWarnings } from "./warnings.ts";

export interface PlanOptions {
  /** The project that the test is for. */
  project?: ProjectFacts;
  /** The attribute that holds test ids, if it is not a usual one such as `data-testid`. */
  testIdAttribute?: string;
  /** The indexes of the steps to compute `suggestions` for, which is slow. The default is all. */
  suggestFor?: number[];
}

/** A recording as one library's calls. An exporter prints them, and replay runs them. */
export interface Plan<Call> {
  recording: Recording;
  context: PlanContext;
  steps: PlannedStep<Call>[];
  /** The calls after the last step's. */
  ending: Call[];
}

export interface PlannedStep<Call> {
  step: AnalyzedStep;
  actions: Call[];
  /** The suggested assertions that are switched on. */
  assertions: Call[];
  /** One for each assertion that the person added. */
  checks: CheckCalls<Call>[];
  /** The calls that read the ids that later steps need. */
  idReads: Call[];
  suggestions: Suggestion[];
  diagnostics: Diagnostic[];
}

/** All of a step's calls, in order. */
export function callsOf<Call>({ actions, assertions, checks, idReads }: PlannedStep<Call>): Call[] {
  return [...actions, ...assertions, ...checks.flatMap(({ calls }) => calls), ...idReads];
}

/** The main loop: turns each step into calls, assertions and diagnostics, for any target. */
export function planTest<Call, Made extends Target<Call>>(
  recording: Recording,
  { can, engine, rowText, create }: TargetDefinition<Made & Target<Call>>,
  { testIdAttribute, suggestFor, project }: PlanOptions = {},
): Plan<Call> & { target: Made } {
  const pageOptions = { testId: testIdAttribute, engine, rowText };
  const analysis = analyze(recording, pageOptions, can.database ? project : undefined);
  const context = new PlanContext(analysis, can);
  const target = create(context);
  const choices = analysis.steps.map((step) => actionsFor(step, analysis, can));
  const acting = analysis.steps.filter(({ index }) => choices[index]?.actions.length);
  const assertions = new AssertionPlanner<Call>(context, target, acting, suggestFor);
  const sentValues = valuesSentFor(analysis.steps);

  const succeeding = acting.filter(
    (step) => !step.effect.requests.some((request) => target.expectsError?.(step, request)),
  );
  for (const requirement of iterateSteps(
    "Planning the set-up",
    requirementsOf(analysis, succeeding),
  )) {
    const diagnostic = target.provide ? target.provide(requirement) : unmet(requirement);
    if (diagnostic) context.report(requirement.step, diagnostic);
  }

  const steps = Array.from(
    iterateSteps("Choosing the calls", analysis.steps),
    (step): PlannedStep<Call> => {
      const diagnostics = context.diagnostics[step.index] as Diagnostic[];
      const choice = choices[step.index] as ActionChoice;
      diagnostics.push(...recordingWarnings(step, can));
      if (choice.actions.length > 0) {
        diagnostics.push(...stepWarnings(step, context, sentValues.get(step)));
        diagnostics.push(
          ...requestWarnings(step, context, (each) => target.expectsError?.(step, each)),
        );
      }
      const calls = act<Call>(step, choice, context, target);
      const actions = [...(calls ?? []), ...awaitNavigation<Call>(step, context, target)];
      const suggested = calls ? assertions.after(step) : { assertions: [], suggestions: [] };
      const checks = (step.checks ?? []).map((check) =>
        planCheck<Call>(check, step, context, target),
      );
      const idReads: Call[] = [];
      const readId = target.idReader(step);
      context.ids.offer(step, (id) => {
        const call = readId(id);
        return call !== undefined && idReads.push(call) > 0;
      });
      return { step, actions, ...suggested, checks, idReads, diagnostics };
    },
  );

  // Of the edits that were never sent, only those after the last request get code.
  context.skipUnsent("not-sent-yet", acting.findLast(isServerAction)?.index ?? -1);
  const ending = target.finish?.() ?? [];
  context.skipUnsent("not-sent-yet");
  assertions.finish();
  return { recording, context, target, steps, ending };
}

/** The calls for the first of a step's actions that the target can express. */
function act<Call>(
  step: AnalyzedStep,
  choice: ActionChoice,
  context: PlanContext,
  target: Target<Call>,
) {
  const url = choice.actions.length > 0 && unreachedPage(step, context.analysis);
  const opening = (url && target.express({ kind: "open", url }, step)) || [];
  if (url) context.report(step, { kind: "no-step-leads-here", path: pathAndQuery(url) });

  for (const action of choice.actions) {
    if (action.kind === "send" && target.defersEdits && isEdit(step))
      context.unsentEdits.push(step);
    const calls = target.express(action, step);
    if (!calls) continue;
    context.edits = editsAfter(step, context.edits);
    if (action.kind === "follow-mail" || anyLeavesPage(step.sent))
      context.skipUnsent("left-unsent");
    return [...opening, ...calls];
  }
  const isExplained = context.diagnostics[step.index]?.some((each) => levelOf(each) === "error");
  if (choice.otherwise && !isExplained) context.report(step, choice.otherwise);
  return opening.length > 0 ? opening : undefined;
}

function awaitNavigation<Call>(
  step: AnalyzedStep,
  context: PlanContext,
  target: Target<Call>,
): Call[] {
  if (!lateNavigationOf(step)) return [];
  if (context.can.liveView) return target.express({ kind: "await-navigation" }, step) ?? [];
  context.report(step, { kind: "late-navigation" });
  return [];
}
