import { only } from "../../../analysis/pages/select.ts";
import { targetElementOf } from "../../../analysis/pages/whole-page.ts";
import type { AnalyzedStep } from "../../../analysis/steps.ts";
import { isQuotable, type WallabyQuery } from "../../../libraries/browsers/wallaby.ts";
import { attributeSelector } from "../../../selector/escape.ts";
import { pipeLambda, type StagesOrLimit } from "../../elixir/browser/library.ts";
import { sampleFile } from "../../elixir/params.ts";
import { numberLiteral } from "../../elixir/syntax/literal.ts";
import { call, type Expr, keyword, list, string } from "../../elixir/syntax/nodes.ts";
import type { ElixirTest } from "../../elixir/test.ts";
import type { GestureCall } from "../../gestures/calls.ts";
import { inFrames, inScope, locator, lookup } from "./queries.ts";

/** Wallaby's keys, by the Playwright key names that the plan uses. */
const KEYS: Record<string, string> = {
  ...Object.fromEntries(
    "Enter Tab Escape Backspace Delete Insert Home End PageUp PageDown Space Shift Control Alt"
      .split(" ")
      .map((key) => [key, `:${key.toLowerCase()}`]),
  ),
  Meta: ":command",
  ArrowLeft: ":left_arrow",
  ArrowRight: ":right_arrow",
  ArrowUp: ":up_arrow",
  ArrowDown: ":down_arrow",
};

/** Input types that keys cannot fill reliably: they depend on the locale, or need the pointer. */
const UNTYPABLE = /^(date|datetime-local|month|week|time|color|range)$/;

export function gestureCalls(
  gesture: GestureCall<WallabyQuery>,
  step: AnalyzedStep,
  test: ElixirTest,
): StagesOrLimit {
  if (gesture.query.isInShadowRoot) return "shadow-root";
  const stages = callsFor(gesture, step, test);
  if (typeof stages !== "string") return inFrames(gesture.query, stages);
  return stages === "gesture" && gesture.query.frames?.length ? "frame" : stages;
}

function callsFor(
  gesture: GestureCall<WallabyQuery>,
  step: AnalyzedStep,
  test: ElixirTest,
): StagesOrLimit {
  const { query } = gesture;
  const on = (name: string, ...args: Expr[]) =>
    inScope(query.scope, call(name, lookup(query), ...args));
  const { attribs = {} } = targetElementOf(step) ?? {};

  switch (gesture.verb) {
    case "click":
    case "clickLink":
    case "clickButton": {
      const { double, modifiers, button, position, files } = gesture.options;
      if (files) return "file-chooser";
      if (!double && !modifiers && !button && !position) return on("click");
      const point = position && list([position.x, position.y].map(numberLiteral));
      const held = modifiers ? list(modifiers.map((each) => KEYS[each] ?? "")) : undefined;
      return [
        ...(point ? [call("point_at", locator(query), point)] : on("hover")),
        ...(held ? [call("send_keys", held)] : []),
        double ? call("double_click") : call("click", `:${button ?? "left"}`),
        ...(held ? [call("send_keys", "[:null]")] : []),
      ];
    }
    case "fillIn": {
      const value = test.text(gesture.value);
      // WebDriver types neither a tab nor an emoji, and its `clear` makes the field lose the focus.
      const needsScript =
        UNTYPABLE.test(attribs.type ?? "") ||
        /[\t\u{10000}-\u{10FFFF}]/u.test(gesture.value) ||
        "phx-blur" in attribs;
      return needsScript
        ? [call("enter", locator(query), value)]
        : on("fill_in", keyword("with", value));
    }
    case "type": {
      const value = test.text(gesture.value);
      return gesture.clear ? on("fill_in", keyword("with", value)) : on("set_value", value);
    }
    case "select": {
      const option = only(gesture.options);
      const names = gesture.options.map((each) => (typeof each === "string" ? each : each.value));
      const isPlain = typeof option === "string" ? isQuotable(option) : option !== undefined;
      if ("multiple" in attribs || !isPlain)
        return [call("select_only", locator(query), list(names.map(string)))];
      const [name = ""] = names;
      const chosen =
        typeof option === "string"
          ? call("Query.option", string(name))
          : call("Query.css", string(`option${attributeSelector("value", name)}`));
      return on("find", pipeLambda("select", [call("click", chosen)]));
    }
    case "check":
    case "uncheck":
    case "choose":
      return on("click");
    case "upload": {
      const field = lookup(query, keyword("visible", ":any"));
      const paths = gesture.files.map(sampleFile);
      const path = only(paths) ?? call("Enum.join", list(paths), '"\\n"');
      return inScope(query.scope, call("attach_file", field, keyword("path", path)));
    }
    case "press": {
      const keys = gesture.key
        .split(/\+(?=.)/)
        .map((key) => KEYS[key] ?? (/^[^"\\]$/.test(key) ? string(key) : ""));
      return keys.includes("") ? "key" : on("send_keys", list(keys));
    }
    case "hover":
      return on("hover");
    case "drag":
      return [call("drag", locator(query), locator(gesture.to))];
    default:
      return "gesture";
  }
}
