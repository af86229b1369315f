import { guessedName } from "../../../analysis/steps.ts";
import type { GestureStep } from "../../../recording/format.ts";
import { type Call, call, type Expr, map, string } from "../../elixir/syntax/nodes.ts";
import type { ElixirTest } from "../../elixir/test.ts";

/** The likeliest calls on a view for a step that has no page to prove them on. */
export function guessedStages(step: GestureStep, test: ElixirTest): Call[] | undefined {
  const { name, tag, selectors } = step.target;
  const selector = step.selector ?? selectors[0];
  const element = selector
    ? call("element", string(selector))
    : call("element", string(tag), string(name));
  const form = string(selector ? `form:has(${selector.split(/[ >]+(?![^[]*\])/).at(-1)})` : "form");
  const field = guessedName(step) ?? name;
  const change = (value: Expr) => [
    call("form", form, map([[field, value]], "strings")),
    call("render_change"),
  ];
  switch (step.type) {
    case "click":
      return [element, call("render_click")];
    case "press":
      return [element, call("render_keydown", map([["key", string(step.key)]], "strings"))];
    case "submit":
      return [call("form", form), call("render_submit")];
    case "fill":
      return change(test.text(step.value));
    case "select":
      return change(string(step.options[0]?.value ?? ""));
    case "check":
      return change(string(String(step.checked)));
    default:
      return undefined;
  }
}
