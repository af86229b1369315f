import { lateNavigationOf } from "../../../analysis/messages/effects.ts";

import { allElements } from "../../../analysis/pages/select.ts";
import type { TestPage } from "../../../analysis/pages/test-page.ts";
import type { AnalyzedStep } from "../../../analysis/steps.ts";
import { ancestors, type Element } from "../../../html/tree.ts";
import { bindingOf } from "../../../libraries/live-view-test.ts";
import type { SendContext } from "../params.ts";
import { call, type Expr, match } from "../syntax/nodes.ts";

/** `page` is the LiveView's page. */
export type ViewContext = SendContext & { page: TestPage };

/** A recording does not say how long the server took to navigate on its own. */
export const NAVIGATION_TIMEOUT_MS = 5000;

/** The argument for `follow_redirect` after `navigationWait`. */
export const AWAITED_REDIRECT = "{:error, {:redirect, %{to: path, flash: flash}}}";

/** Waits for a patch or redirect that the view starts on its own. */
export function navigationWait(step: AnalyzedStep): Expr {
  const timeout = String(NAVIGATION_TIMEOUT_MS);
  if (lateNavigationOf(step)?.kind === "patch") return call("assert_patch", "view", timeout);
  return match("{path, flash}", call("assert_redirect", "view", timeout));
}

/** The elements that may have sent an event, nearest first: ancestors, or a field that blurred. */
export function sourcesOf({ step, page }: ViewContext, type: string, root: Element): Element[] {
  const near = step.element && step.page === page ? [step.element, ...ancestors(step.element)] : [];
  const reachable = new Set(allElements(root));
  const bound = type === "click" ? [] : allElements(root).filter((each) => bindingOf(each, type));
  return [...new Set([...near, ...bound])].filter((each) => each !== root && reachable.has(each));
}
