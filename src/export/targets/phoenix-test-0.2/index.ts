import { elixirTarget } from "../../elixir/target.ts";
import { OldPhoenixTestWriter } from "./writer.ts";

export const oldPhoenixTest = elixirTarget({
  name: "phoenix-test-0.2",
  label: "PhoenixTest 0.2",
  setup: `# mix.exs
{:phoenix_test, "~> 0.2.13", only: :test, runtime: false}

# config/test.exs
config :phoenix_test, :endpoint, MyAppWeb.Endpoint`,
  // LiveViewTest finds elements with Floki up to 1.0, and with LazyHTML since.
  floki: () => "too",
  writer: (script, { libraryVersion }) => new OldPhoenixTestWriter(script, libraryVersion),
});
