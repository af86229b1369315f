import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { expect, test } from "vitest";
import { writeTest } from "../../src/export/exporter.ts";
import { temporaryFolder } from "../support/command.ts";
import { formatElixir } from "../support/elixir.ts";
import { onPage } from "./flow.ts";

const GUIDE = readFileSync(new URL("../../docs/adding-a-target.md", import.meta.url), "utf8");
const TARGETS = fileURLToPath(new URL("../../src/export/targets/", import.meta.url));
const block = (language) => GUIDE.split(`\`\`\`${language}\n`)[1].split("```")[0];

test("the guide's target writes the guide's test", async () => {
  const file = join(temporaryFolder(), "clicker.ts");
  writeFileSync(
    file,
    block("ts").replaceAll('from "../', `from "${TARGETS.replaceAll("\\", "/")}../`),
  );
  const { clicker } = await import(file);

  const shop = '<h1>Shop</h1><a href="/lamps">More</a><a href="/kites">More</a>';
  const { recording } = onPage('<h1>Home</h1><a href="/shop">Shop</a>')
    .click("a", { page: shop })
    .click("[href='/kites']", { page: "<h1>Kites</h1>" });
  const { code, steps } = writeTest(clicker, { ...recording, title: "browse" }, {});
  expect(code).toBe(block("elixir"));
  expect(await formatElixir([code])).toEqual([code]);
  expect(steps.map(({ state }) => state)).toEqual(["proven", "proven", "proven"]);
});
