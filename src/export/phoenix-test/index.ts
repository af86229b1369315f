import type { Step } from "../../recording/format.ts";
import { printModule, webModuleOf } from "../elixir/module.ts";
import { type Call, call, keyword, pipeline, string } from "../elixir/syntax.ts";
import type { ExportTarget } from "../target.ts";

function callFor(step: Step): Call {
  if (step.type === "visit") return call("visit", string(new URL(step.url).pathname));
  const name = string(step.target.name);
  if (step.type === "fill") return call("fill_in", name, keyword("with", string(step.value)));
  if (step.type === "check") return call(step.checked ? "check" : "uncheck", name);
  if (step.type === "choose") return call("choose", name);
  if (step.type === "click")
    return call(step.target.tag === "a" ? "click_link" : "click_button", name);
  return call("submit");
}

export const phoenixTest: ExportTarget = {
  name: "phoenix-test",
  label: "PhoenixTest",
  language: "elixir",
  write(recording, options) {
    const stages = recording.steps.map((step, index) => ({ code: callFor(step), steps: [index] }));
    return printModule(
      {
        title: recording.title,
        webModule: webModuleOf(options),
        imports: ["PhoenixTest"],
        setups: [],
        context: ["conn"],
        body: [{ code: pipeline("conn", stages) }],
        helpers: [],
      },
      recording.steps.map(() => ({ state: "warning", reason: "This step is not proven." })),
    );
  },
};
