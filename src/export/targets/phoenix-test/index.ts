import { elixirTarget } from "../../elixir/target.ts";
import { PhoenixTestWriter } from "./writer.ts";

export const phoenixTest = elixirTarget({
  name: "phoenix-test",
  label: "PhoenixTest",
  setup: `# mix.exs
{:phoenix_test, "~> 0.11", only: :test, runtime: false}

# config/test.exs
config :phoenix_test, :endpoint, MyAppWeb.Endpoint`,
  writer: (script, { libraryVersion }) => new PhoenixTestWriter(script, libraryVersion),
});
