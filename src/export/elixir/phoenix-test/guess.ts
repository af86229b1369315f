import type { GestureStep } from "../../../recording/format.ts";
import { sampleFile } from "../params.ts";
import { type Call, call, type Expr, keyword, list, string } from "../syntax/nodes.ts";
import type { ElixirTest } from "../test.ts";

/** The likeliest calls for a step that has no page to prove them on. */
export function guessedCalls(step: GestureStep, test: ElixirTest): Call[] {
  const { name, tag, selectors } = step.target;
  const selector = step.selector ?? (name ? undefined : selectors[0]);
  const where = [...(selector ? [string(selector)] : []), string(name)];
  const byLabel = (verb: string, ...args: Expr[]) =>
    call(verb, ...where, ...args, ...(name ? [] : [keyword("exact", "false")]));
  switch (step.type) {
    case "click":
      if (tag === "button" || tag === "input") return [call("click_button", ...where)];
      if (tag === "a" || selector || !selectors[0]) return [call("click_link", ...where)];
      return [call("click_link", string(selectors[0]), string(name))];
    case "fill":
      return [byLabel("fill_in", keyword("with", test.text(step.value)))];
    case "select": {
      const texts = step.options.map(({ text, value }) => string(text || value));
      return [
        byLabel("select", keyword("option", (texts.length === 1 && texts[0]) || list(texts))),
      ];
    }
    case "check":
      return [byLabel(step.checked ? "check" : "uncheck")];
    case "choose":
      return [byLabel("choose")];
    case "upload":
      return step.files.map((file) => byLabel("upload", sampleFile(file)));
    case "submit":
      return [call("submit")];
    case "hover":
    case "drag":
      return [];
    case "press":
      return step.key === "Enter" ? [call("submit")] : [];
  }
}
