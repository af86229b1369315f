import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { findProject } from "../../src/cli/project.ts";
import { temporaryFolder } from "../support/command.ts";

const mix = (app, ...deps) =>
  `defmodule ${app}.MixProject do\n  defp deps do\n    [\n${deps.join(",\n")}\n    ]\n  end\nend\n`;
const lock = (versions) =>
  `%{\n${Object.entries(versions)
    .map(
      ([name, version]) =>
        `  "${name}": {:hex, :${name}, "${version}", "ab", [:mix], [{:floki, "~> 0.1", [hex: :floki, optional: true]}], "hexpm", "cd"},\n`,
    )
    .join("")}}\n`;

function project(files, inside = "") {
  const root = temporaryFolder();
  mkdirSync(join(root, inside), { recursive: true });
  for (const [path, text] of Object.entries(files)) {
    mkdirSync(dirname(join(root, path)), { recursive: true });
    writeFileSync(join(root, path), text);
  }
  return { root, ...findProject(join(root, inside)) };
}

test.each([
  [
    { phoenix_test: "0.11.1", test_dispatch: "0.3.3" },
    { target: "phoenix-test", libraryVersion: "0.11.1" },
  ],
  [{ phoenix_test: "0.2.13" }, { target: "phoenix-test-0.2" }],
  [{ phoenix_test: "0.20.0" }, { target: "phoenix-test" }],
  [
    { phoenix_integration: "0.9.2", phoenix_live_view: "1.2.10" },
    { target: "phoenix-integration" },
  ],
  [{ test_dispatch: "0.3.3" }, { target: "test-dispatch" }],
  [{ phoenix_htmldriver: "0.10.0" }, { target: "html-driver" }],
  [{ assert_html: "0.1.4" }, { target: "conn-test", assertions: "assert-html" }],
  [
    { html_assertion: "0.1.4", floki: "0.37.1" },
    { assertions: "html-assertion", parser: "floki" },
  ],
  [{ html_assertion: "0.1.4", floki: "0.38.3" }, { assertions: undefined }],
  [
    { phoenix_live_view: "1.2.10", ecto_sqlite3: "0.22.0" },
    { target: "live-view-test", async: false },
  ],
  [{}, { target: "conn-test", parser: undefined, async: true }],
])("a lock file with %j gives %j", (versions, options) => {
  const files = { "mix.exs": mix("Shop"), "mix.lock": lock({ phoenix: "1.8.12", ...versions }) };
  expect(project(files).options).toMatchObject(options);
});

test("mix.exs decides where there is no lock file, or a stale one", () => {
  const deps = [
    '{:phoenix, "~> 1.7"}',
    '# {:phoenix_test, "~> 0.11"}',
    '{:tools, git: "tools.git#main"}, {:test_dispatch, "~> 0.3"} # or {:phoenix_test, "~> 0.11"}',
  ];
  const stale = { "mix.exs": mix("Shop", ...deps), "mix.lock": lock({ phoenix_test: "0.11.1" }) };
  expect(project(stale).options.target).toBe("test-dispatch");
  const unlocked = { "mix.exs": mix("Shop", '{:phoenix_test, "~> 0.2.12", only: :test}') };
  expect(project(unlocked).options.target).toBe("phoenix-test-0.2");
});

test.each([
  (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`,
  (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
])("reads files as Windows saves them (%#)", (save) => {
  const files = { "mix.exs": save(mix("Shop")), "mix.lock": save(lock({ phoenix_test: "0.2.1" })) };
  expect(project(files).options).toMatchObject({ module: "ShopWeb", target: "phoenix-test-0.2" });
});

test("finds the module and the tests' folder from anywhere in the project", () => {
  const { root, options, testFolder } = project({ "mix.exs": mix("MyHTTPShop") }, "lib/deep");
  expect(options).toMatchObject({ module: "MyHTTPShopWeb", target: undefined });
  expect(testFolder).toBe(join(root, "test/my_http_shop_web/features"));
});

test.each(["", "apps/shop_web"])("in an umbrella, from %j, tests go in the web app", (inside) => {
  const files = {
    "mix.exs": mix("Shop.Umbrella"),
    "mix.lock": lock({ phoenix_test: "0.11.1" }),
    "apps/shop_web/mix.exs": mix("ShopWeb"),
  };
  const { root, options, testFolder } = project(files, inside);
  expect(options).toMatchObject({ module: "ShopWeb", target: "phoenix-test" });
  expect(testFolder).toBe(join(root, "apps/shop_web/test/shop_web/features"));
});
