import type { StoredRecord } from "../../../analysis/outcomes/postconditions/stored.ts";
import { iterateSteps } from "../../../analysis/pages/folding.ts";
import type { Finder } from "../../../libraries/finder.ts";
import { featuresOf } from "../../../libraries/versions.ts";
import type { PlanContext } from "../../../plan/context.ts";
import { callsOf, planTest } from "../../../plan/index.ts";
import type { Requirement } from "../../../plan/requirements.ts";
import type { Exporter } from "../../exporter.ts";
import { SessionTarget } from "../../gestures/target.ts";
import { mailAssertion, storedAssertion } from "../assertions.ts";
import { moduleExporter, webModuleFor } from "../exporter.ts";
import { provideRequirement } from "../setup/index.ts";
import { ElixirTest } from "../test.ts";
import { browserHelpers } from "./helpers.ts";
import type { BrowserLibrary } from "./library.ts";
import { forBrowser, loginHelpers } from "./login.ts";
import { type BrowserCall, type DataAssertion, StepWriter } from "./steps.ts";

const can = {
  scripts: true,
  liveView: true,
  frames: true,
  tabs: false,
  database: true,
  network: true,
};

/** The session's calls, for a test that also has the app's database and receives its email. */
class BrowserTarget<Query> extends SessionTarget<Query> {
  constructor(
    readonly test: ElixirTest,
    finder: Finder<Query>,
  ) {
    super(test.planContext, { finder, standardCss: true, cachesPages: true });
  }

  provide = (requirement: Requirement) => provideRequirement(requirement, this.test);
  assertStored = (record: StoredRecord): DataAssertion[] => [
    { verb: "assertStored", code: storedAssertion(record) },
  ];
  assertMail = (to: string): DataAssertion[] => [{ verb: "assertMail", code: mailAssertion(to) }];
}

/** An exporter for a library that drives a browser from an ExUnit test. */
export function browserExporter<Query>(library: BrowserLibrary<Query>): Exporter {
  const { name, label, install, finder, subject, testCase, macro } = library;

  return moduleExporter({ name, label, install, inBrowser: true }, (recording, options) => {
    if (options.continues) throw new Error(`A test cannot be continued with ${label}.`);
    // Only non-async tests share their database connection with the app's processes.
    const own = { ...options, module: webModuleFor(recording, options), async: false };
    const create = (context: PlanContext) =>
      new BrowserTarget(new ElixirTest(context, own, featuresOf({})), finder);
    const plan = planTest<BrowserCall<Query>, BrowserTarget<Query>>(
      recording,
      { can, create },
      options,
    );
    const { test } = plan.target;

    const last = plan.steps.findLast(({ actions }) => actions.length > 0);
    const steps = Array.from(iterateSteps("Writing the test", plan.steps), (planned) =>
      new StepWriter(library, test, planned.step).write(planned, planned === last),
    );

    const helpers = browserHelpers({ ...library.helpers, ...loginHelpers(test, subject) });
    const verbs = plan.steps.flatMap(callsOf).map(({ verb }) => verb);
    if (verbs.includes("receiveMail") || verbs.includes("assertMail"))
      test.setupCallbacks.unshift("receive_emails");
    return {
      ...plan,
      steps,
      ending: [],
      target: {
        test,
        subject,
        helpers,
        alwaysPipes: true,
        frame: { testCase, macro, head: subject },
        adaptSetUp: (prelude) => forBrowser(prelude, test, subject),
        directives: () => [
          ...library.directives,
          ...(options.project?.verifiedRoutes ? [`use ${own.module}, :verified_routes`] : []),
        ],
      },
    };
  });
}
