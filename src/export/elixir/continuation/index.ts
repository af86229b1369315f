// Steps that are appended to an existing test, and so need no set-up.

import { GENERATED_AUTH } from "../../../analysis/conventions.ts";
import { uniqueName } from "../../../analysis/names.ts";
import type { TestPage } from "../../../analysis/pages/test-page.ts";
import type { Features } from "../../../libraries/versions.ts";
import type { PlanContext } from "../../../plan/context.ts";
import type { Diagnostic } from "../../../plan/diagnostics.ts";
import type { Plan } from "../../../plan/index.ts";
import type { Requirement } from "../../../plan/requirements.ts";
import { helperNamed } from "../../../plan/setup/accounts/index.ts";
import type { Continuation } from "../../../project/continuation.ts";
import type { AddedCode, ExportOptions } from "../../exporter.ts";
import type { ElixirCall } from "../body.ts";
import { is, type Statement } from "../syntax/nodes.ts";
import { ElixirTest } from "../test.ts";
import { OwnRecords } from "./records.ts";
import { isSamePage } from "./same-page.ts";
import { freeVariables, renamed } from "./variables.ts";

export class ElixirContinuation extends ElixirTest {
  override readonly setupPlanner = undefined;
  addition?: AddedCode;
  readonly #session?: string;

  constructor(
    plan: PlanContext,
    options: ExportOptions & { module: string },
    features: Features,
    private readonly left: Continuation,
  ) {
    super(plan, options, features);
    for (const name of [...left.variables, ...left.contextKeys]) this.freeName(name);
    const own = left.variable ?? uniqueName("session", new Set(left.variables));
    this.#session = left.holder === "session" ? own : undefined;
  }

  /** A continued test has its data. It warns only of ids, emails and files that it cannot get. */
  override meet(requirement: Requirement): Diagnostic | undefined {
    switch (requirement.kind) {
      case "account": {
        const { project } = this.options;
        const name = GENERATED_AUTH.password(GENERATED_AUTH.account);
        const helper = project && helperNamed(project, name);
        const passwords = requirement.logins.flatMap(({ password }) => password ?? []);
        for (const password of helper ? passwords : []) {
          if (this.analysis.secrets.get(password)?.madeUp) continue;
          this.fixturePasswords.add(password);
          this.imports.add(helper?.module ?? "");
        }
        return undefined;
      }
      case "record": {
        const { record, id, element } = requirement;
        const isStored = this.left.records.some((each) => each.stored && each.param === id);
        return element || isStored ? undefined : { kind: "unknown-id", record, id };
      }
      case "needs-mail":
        return this.left.hasMail ? undefined : requirement;
      case "needs-file":
        return requirement;
      default:
        return undefined;
    }
  }

  /** Drops the first step's visit if the test is already on that page, or does not need it. */
  skipOpening({ steps }: Plan<ElixirCall>): void {
    const [first, next] = steps;
    if (!first) return;
    const goesElsewhere =
      next?.step.type === "visit" && next.step.cause === "address" && next.actions.length > 0;
    const isUnused = goesElsewhere && first.checks.length + first.idReads.length === 0;
    if (!this.#hasOpen(first.step.after) && !(isUnused && !first.step.suggested)) return;
    first.actions = [];
    if (!first.step.suggested) first.assertions = [];
    for (const each of steps) {
      each.actions = each.actions.filter((call) => !(call.incidental && call.steps?.[0] === 0));
    }
  }

  #hasOpen(page: TestPage | undefined): boolean {
    const { holder, html } = this.left;
    if (!page || !html || !isSamePage(html, page)) return false;
    return holder === "session" || page.live === (holder === "view");
  }

  override withSetUp(body: Statement[]): { prelude: Statement[]; steps: Statement[] } {
    const { left } = this;
    const session = this.#session;
    const { prelude } = super.withSetUp(body);
    const records = new OwnRecords(left, this);
    const names = session
      ? { conn: session, session }
      : { conn: left.conn, view: left.holder === "view" ? left.variable : undefined };
    const steps = records.inCode(renamed(body, names));
    const all = [...prelude, ...records.lookups, ...steps];
    for (const name of left.imports) this.imports.delete(name);

    const [only, ...others] = steps.flatMap(({ code }) => code ?? []);
    const isPipeline = is(only, "pipe") && only.head === session;
    this.addition = {
      session,
      reads: freeVariables(all),
      hasCode: only !== undefined,
      isOnePipeline: isPipeline && others.length + records.lookups.length === 0,
    };
    return { prelude: [...prelude, ...records.lookups], steps };
  }
}
