import type { AnalyzedStep } from "../../../analysis/steps.ts";
import { navigationWait } from "../live-view/context.ts";
import type { SendContext } from "../params.ts";
import { call, type Expr, lambda } from "../syntax/nodes.ts";
import { ElixirTarget } from "../target.ts";
import type { ElixirTest } from "../test.ts";
import { type Fallback, liveViewFallback, sessionHtml } from "./fallbacks.ts";

/** What all releases of PhoenixTest share: one pipeline over a session. */
export abstract class PhoenixTestBase extends ElixirTarget {
  override readonly subject = "session";
  /** The library loses the path after some patches, and after some forms. */
  protected knowsPath = true;

  constructor(test: ElixirTest) {
    super(test);
    test.imports.add("PhoenixTest");
    const found = test.options.libraryVersion;
    const advice = found && this.adviceOn(found);
    if (advice)
      test.planContext.report({ index: 0 }, { kind: "library-version", found, ...advice });
  }

  /** Advice for a release that this target is not proven against. */
  protected abstract adviceOn(release: string): { proven: string; cure: string } | undefined;

  protected pageCode(live: boolean) {
    return { html: sessionHtml(live), path: this.knowsPath ? "session.current_path" : undefined };
  }

  /** LiveViewTest's calls for a message, if the session is on a LiveView. */
  protected viewFallback({ page, ...context }: SendContext): Fallback | undefined {
    return this.live && page?.live ? liveViewFallback({ ...context, page }) : undefined;
  }

  /** Reports an event for a LiveView that the test cannot connect to. */
  protected unreachable(step: AnalyzedStep): Fallback {
    this.planContext.report(step, { kind: "embedded-live-view" });
    return { calls: [], count: 1 };
  }

  /** Waits in LiveViewTest for the view to navigate by itself. `result` is returned to `unwrap`. */
  protected awaitInView(step: AnalyzedStep, ...result: Expr[]): void {
    this.test.imports.add("Phoenix.LiveViewTest");
    this.pipe([call("unwrap", lambda("view", navigationWait(step), ...result))]);
  }
}
