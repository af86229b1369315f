import { expect, test } from "vitest";
import { mixInstallation } from "../../src/mix/init/index.ts";
import { install } from "../../src/workspace/init.ts";
import { mixFile, projectWith } from "../support/project.ts";

const ENTRY = '{:phoenix_test, "~> 0.11", only: :test, runtime: false}';
const CONFIG = "config :phoenix_test, :endpoint, ShopWeb.Endpoint";

async function installationFor(deps, target = "phoenix-test", save = (text) => text) {
  const source = (list) => save(mixFile("Shop", "shop").replace("[]", list));
  const made = projectWith({ "mix.exs": source(deps), "config/test.exs": save("import Config") });
  const declared = { appFolder: ".", libraries: {}, configured: [], endpoint: "ShopWeb.Endpoint" };
  const installation = await mixInstallation(
    { root: made.root, read: async () => ({ declared }) },
    target,
  );
  return { ...made, installation, source };
}

test("init adds lines to files as they are, and undoes them if a command fails", async () => {
  const windows = (text) => `\ufeff${text}\n`.replaceAll("\n", "\r\n");
  const list = (rest) => `[\n      {:a, path: "é}"}${rest}\n    ] ++ more()`;
  const { root, installation, source, read } = await installationFor(
    list(" # kept"),
    "phoenix-test",
    windows,
  );
  expect(installation.changes.map(({ after }) => after)).toEqual([
    source(list(`, # kept\n      ${ENTRY}`)),
    windows(`import Config\n\n${CONFIG}`),
  ]);
  await expect(install(root, installation)).rejects.toThrow(
    /`mix deps.get` failed, so the changes were undone/,
  );
  expect(read("mix.exs")).toBe(source(list(" # kept")));
  expect(read("config/test.exs")).toBe(windows("import Config"));
});

test("init overrides a version that the library wrongly refuses", async () => {
  const { installation, source } = await installationFor(
    '[{:phoenix_html, "~> 4.0"}]',
    "test-dispatch",
  );
  expect(installation.changes[0].after).toBe(
    source(
      '[{:test_dispatch, "~> 0.3.3", only: :test}, {:phoenix_html, "~> 4.0", override: true}]',
    ),
  );
});

test("init leaves a list that it cannot see to the person", async () => {
  const { installation } = await installationFor("Shared.deps()");
  expect(installation).toMatchObject({ commands: [], manual: [`Add to mix.exs: ${ENTRY}`] });
  expect(installation.changes.map(({ after }) => after)).toEqual([`import Config\n\n${CONFIG}\n`]);
});
