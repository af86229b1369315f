import type { Features } from "../../../libraries/versions.ts";
import { uniqueLocator } from "../../../locators/index.ts";
import { closest } from "../../../page/lookup.ts";
import type { Assertion } from "../../../plan/target.ts";
import { textFilter } from "../../elixir/assertions.ts";
import type { ViewContext } from "../../elixir/live-view/context.ts";
import { numberLiteral } from "../../elixir/syntax/literal.ts";
import { assertion, call, type Expr, lambda, string } from "../../elixir/syntax/nodes.ts";

export function hasElement(expected: Assertion, { lazyViews }: Features): Expr {
  const { selector, text, count, timeout } = expected;
  const filter = text ? [textFilter(expected, lazyViews)] : [];
  const found = call("has_element?", "view", string(selector), ...filter);
  const wait = count === 0 ? "still" : "eventually";
  const awaited = timeout && call(wait, "view", numberLiteral(timeout), lambda("view", found));
  return assertion(count === 0 ? "refute" : "assert", awaited || found);
}

/** Asserts that the view has the clicked link, if it has a selector that is not positional. */
export function hasLink({ step, page, test }: ViewContext): Expr | undefined {
  const link = step.element && closest(step.element, "a");
  const found = link && uniqueLocator(link, page, test.analysis);
  return found && !found.fragile
    ? hasElement({ selector: found.selector }, test.features)
    : undefined;
}
