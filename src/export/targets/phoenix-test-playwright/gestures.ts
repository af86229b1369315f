import { only } from "../../../analysis/pages/select.ts";
import { targetElementOf } from "../../../analysis/pages/whole-page.ts";
import type { AnalyzedStep } from "../../../analysis/steps.ts";
import type { PlaywrightQuery } from "../../../libraries/browsers/phoenix-test-playwright.ts";
import { isButton, isControl, isLink } from "../../../page/controls.ts";
import { pipeLambda, type StagesOrLimit } from "../../elixir/browser/library.ts";
import { sampleFile } from "../../elixir/params.ts";
import { numberLiteral } from "../../elixir/syntax/literal.ts";
import {
  type Call,
  call,
  type Expr,
  keyword,
  keywords,
  list,
  map,
  string,
} from "../../elixir/syntax/nodes.ts";
import type { ElixirTest } from "../../elixir/test.ts";
import type { GestureCall } from "../../gestures/calls.ts";

/** PhoenixTest's own call where that does what the person did, or else Playwright's. */
export function gestureCalls(
  gesture: GestureCall<PlaywrightQuery>,
  step: AnalyzedStep,
  test: ElixirTest,
): StagesOrLimit {
  const { words } = gesture.query;
  const selector = string(gesture.query.selector);
  const scoped = (stage: Call) =>
    words?.within ? call("within", string(words.within), pipeLambda("conn", [stage])) : stage;
  const perform = (action: string, ...options: Expr[]) =>
    call("perform", `:${action}`, selector, ...(options.length > 0 ? options : ["[]"]));
  const onField = (name: string, ...options: Expr[]) =>
    words && mayBlur(step, test)
      ? scoped(
          call(
            name,
            string(words.text),
            ...options,
            ...keywords({ exact: !words.exact && "false" }),
          ),
        )
      : undefined;

  switch (gesture.verb) {
    case "click":
    case "clickLink":
    case "clickButton": {
      const { double, modifiers, button, position, files } = gesture.options;
      if (files) return "file-chooser";
      const options = keywords({
        click_count: double && 2,
        button: button && string(button),
        modifiers: modifiers && list(modifiers.map(string)),
        position:
          position && map(Object.entries(position).map(([axis, at]) => [axis, numberLiteral(at)])),
      });
      if (options.length > 0) return [perform("click", ...options)];
      if (!words || gesture.verb === "click") return [call("click", selector)];
      const name = gesture.verb === "clickLink" ? "click_link" : "click_button";
      const text = string(words.text);
      return [
        scoped(words.exact ? call(name, "nil", text, keyword("exact", "true")) : call(name, text)),
      ];
    }
    case "fillIn": {
      const value = test.text(gesture.value);
      return [
        onField("fill_in", keyword("with", value)) ?? perform("fill", keyword("value", value)),
      ];
    }
    case "type":
      return [
        ...(gesture.clear ? [perform("fill", keyword("value", '""'))] : []),
        call("type", selector, test.text(gesture.value)),
      ];
    case "select": {
      const { options } = gesture;
      const labels = options.flatMap((each) => (typeof each === "string" ? string(each) : []));
      const byLabels =
        labels.length === options.length && keyword("option", only(labels) ?? list(labels));
      const chosen = options.map((each) =>
        map([typeof each === "string" ? ["label", string(each)] : ["value", string(each.value)]]),
      );
      return [
        (byLabels && onField("select", byLabels)) ||
          perform("select_option", keyword("options", list(chosen))),
      ];
    }
    case "check":
    case "uncheck":
    case "choose":
      return [onField(gesture.verb) ?? perform(gesture.verb === "uncheck" ? "uncheck" : "check")];
    case "upload": {
      // PhoenixTest's `upload` takes one file, and does not find an input that styles hide.
      const paths = list(gesture.files.map(sampleFile));
      return [perform("set_input_files", keyword("local_paths", paths))];
    }
    case "press":
      return [call("press", selector, string(gesture.key))];
    case "hover":
      return [perform("hover")];
    case "drag":
      return [call("drag_to", selector, string(gesture.to.selector))];
    default:
      return "gesture";
  }
}

/** Whether the field may be blurred. PhoenixTest's calls blur it, closing any suggestion list. */
function mayBlur(step: AnalyzedStep, { analysis }: ElixirTest): boolean {
  const { attribs = {} } = targetElementOf(step) ?? {};
  const leaves = step.sent.some((each) => each.leavesPage);
  if (leaves || "phx-blur" in attribs || attribs.role === "combobox") return false;
  const next = analysis.steps[step.index + 1];
  if (step.type !== "fill" || !next || next.type === "visit") return true;
  const element = next.type === "press" ? undefined : targetElementOf(next);
  return !!element && (isControl(element) || isButton(element) || isLink(element));
}
