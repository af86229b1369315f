import { iterateSteps } from "../../../analysis/pages/folding.ts";
import { featuresOf } from "../../../libraries/versions.ts";
import type { PlanContext } from "../../../plan/context.ts";
import type { Exporter } from "../../exporter.ts";
import { type Database, planSession } from "../../gestures/target.ts";

import { mailAssertion, storedAssertion } from "../assertions.ts";
import { moduleExporter, webModuleFor } from "../exporter.ts";
import { provideRequirement } from "../setup/index.ts";
import { ElixirTest } from "../test.ts";
import { browserHelpers } from "./helpers.ts";
import type { BrowserLibrary } from "./library.ts";
import { forBrowser, loginHelpers } from "./login.ts";
import { type DataAssertion, StepWriter } from "./steps.ts";

/** An exporter for a library that drives a browser from an ExUnit test. */
export function browserExporter<Query>(library: BrowserLibrary<Query>): Exporter {
  const { name, label, install, finder, subject, testCase, macro } = library;

  return moduleExporter({ name, label, install, inBrowser: true }, (recording, options) => {
    if (options.continues) throw new Error(`A test cannot be continued with ${label}.`);
    // Tests that take turns share their database connection with the app's processes.
    const own = { ...options, module: webModuleFor(recording, options), async: false };
    let test!: ElixirTest;
    const database = (context: PlanContext): Database<DataAssertion> => {
      test = new ElixirTest(context, own, featuresOf({}));
      return {
        provide: (requirement) => provideRequirement(requirement, test),
        assertStored: (record) => [{ verb: "assertStored", code: storedAssertion(record) }],
        assertMail: (to) => [{ verb: "assertMail", code: mailAssertion(to) }],
      };
    };
    const reach = {
      scripts: true,
      reachesInside: true,
      oneTab: true,
      standardCss: true,
      cachesPages: true,
    };
    const plan = planSession(recording, { ...reach, finder, database }, options);

    const writer = new StepWriter(library, test);
    const acting = plan.steps.filter(({ actions }) => actions.length > 0).map(({ step }) => step);
    const following = new Map(acting.map((step, position) => [step, acting[position + 1]]));
    const steps = Array.from(iterateSteps("Writing the test", plan.steps), (planned) => {
      const { step, actions, assertions, checks, idReads } = planned;
      return {
        ...planned,
        actions: [
          ...writer.actions(actions, assertions, step, following.get(step)),
          ...writer.verifications(actions, step),
        ],
        assertions: writer.assertions(assertions, step),
        checks: checks.map((each) => ({ ...each, calls: writer.verifications(each.calls, step) })),
        idReads: writer.verifications(idReads, step),
      };
    });

    const helpers = browserHelpers({ ...library.helpers, ...loginHelpers(test, subject) });
    if (writer.readsMail) test.setupCallbacks.unshift("receive_emails");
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
