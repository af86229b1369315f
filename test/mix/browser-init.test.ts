import { expect, test } from "vitest";
import { mixInstallation } from "../../src/mix/init/index.ts";
import { formatElixir } from "../support/elixir.ts";
import { mixFile, projectWith } from "../support/project.ts";

const ENDPOINT = `defmodule ShopWeb.Endpoint do
  use Phoenix.Endpoint, otp_app: :shop

  plug(Plug.Head)
end
`;

test.each([
  ["phoenix-test-playwright", "phoenix_test_playwright", "Playwright.Supervisor"],
  ["wallaby", "wallaby", "ensure_all_started(:wallaby)"],
])(
  "init for %s adds a server, a port, the sandbox and the driver, once",
  async (target, library, start) => {
    const { root, write, read } = projectWith({
      "mix.exs": mixFile("Shop", "shop"),
      "config/test.exs": "import Config\n\n# config :shop, ShopWeb.Endpoint, server: true\n",
      "config/runtime.exs": "import Config\n\nconfig :shop, ShopWeb.Endpoint, http: [port: 4000]\n",
      "lib/shop_web/endpoint.ex": ENDPOINT,
      "test/test_helper.exs": "ExUnit.start()\n\n",
    });
    const plan = (libraries, configured) => {
      const names = { webModule: "ShopWeb", endpoint: "ShopWeb.Endpoint" };
      const declared = { appFolder: ".", libraries, configured, ...names };
      return mixInstallation({ root, read: async () => ({ declared }) }, target);
    };

    const { changes } = await plan({ phoenix_ecto: "4.6.0" }, []);
    for (const { path, after } of changes) write(path.slice(root.length + 1), after);
    expect(read("mix.exs")).toContain(`{:${library}, `);
    expect(read("config/test.exs")).toMatch(/^config :shop, ShopWeb.Endpoint, server: true$/m);
    expect(read("config/runtime.exs")).toContain("port: 4002");
    expect(read("lib/shop_web/endpoint.ex")).toMatch(
      /plug Phoenix.Ecto.SQL.Sandbox\s+end\s+plug\(Plug.Head/,
    );
    expect(read("test/test_helper.exs")).toContain(start);
    expect(read("test/test_helper.exs")).toMatch(/^ExUnit.start\(\)\n\n\S/);
    const scripts = ["config/runtime.exs", "test/test_helper.exs"].map(read);
    expect(await formatElixir(scripts)).toEqual(scripts);

    const again = await plan({ phoenix_ecto: "4.6.0", [library]: "1.0.0" }, ["phoenix_test"]);
    expect(again.changes).toEqual([]);
  },
);
