import { Script } from "../../elixir/script.ts";
import { walk } from "../../elixir/walk.ts";
import type { ExportTarget } from "../../target.ts";
import { assemble } from "./pipeline.ts";
import { PhoenixTestWriter } from "./writer.ts";

export const phoenixTest: ExportTarget = {
  name: "phoenix-test",
  label: "PhoenixTest",
  language: "elixir",
  setup: `# mix.exs
{:phoenix_test, "~> 0.11", only: :test, runtime: false}

# config/test.exs
config :phoenix_test, :endpoint, MyAppWeb.Endpoint`,
  write(recording, options) {
    const script = new Script(recording, options);
    script.imports.add("PhoenixTest");
    const writer = new PhoenixTestWriter(script, options.libraryVersion);
    walk(script, writer);
    return script.finish(assemble(writer.stages));
  },
};
