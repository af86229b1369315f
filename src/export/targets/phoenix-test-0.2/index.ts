import { Script } from "../../elixir/script.ts";
import { walk } from "../../elixir/walk.ts";
import type { ExportTarget } from "../../target.ts";
import { OldPhoenixTestWriter } from "./writer.ts";

export const oldPhoenixTest: ExportTarget = {
  name: "phoenix-test-0.2",
  label: "PhoenixTest 0.2",
  language: "elixir",
  setup: `# mix.exs
{:phoenix_test, "~> 0.2.13", only: :test, runtime: false}

# config/test.exs
config :phoenix_test, :endpoint, MyAppWeb.Endpoint`,
  write(recording, options) {
    const script = new Script(recording, options);
    // LiveViewTest finds elements with Floki up to 1.0, and with LazyHTML since.
    script.useFloki("too");
    script.imports.add("PhoenixTest");
    const { libraryVersion: version } = options;
    const [first] = script.evidence.scenes;
    if (first && version && !/^0\.2\.1[23]$/.test(version)) {
      const cure = /^0\.(1\.|2\.)/.test(version)
        ? "Upgrade it to 0.2.13"
        : "Export for phoenix-test";
      script.verdicts.warn(
        first,
        `This test is proven for PhoenixTest 0.2.13, and the project has ${version}. ${cure}.`,
      );
    }
    const writer = new OldPhoenixTestWriter(script);
    walk(script, writer);
    return script.finish(writer.body.statements());
  },
};
