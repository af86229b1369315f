import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { demo } from "../session/drivers.ts";
import { temporaryFolder } from "../support/command.ts";

test("the manual's example reads a paginated table to its end", async () => {
  const root = join(import.meta.dirname, "../..");
  const [, code] = /## Example.*?```ts\n(.*?)```/s.exec(
    readFileSync(join(root, "docs/html.md"), "utf8"),
  );
  const file = join(temporaryFolder(), "example.ts");
  writeFileSync(
    file,
    code.replace('"pipewright/html"', JSON.stringify(join(root, "src/html/index.ts"))),
  );
  const { readTable } = await import(file);

  const names = (await readTable(`${(await demo()).url}/products`)).map(([name]) => name);
  expect(new Set(names).size).toBe(12);
  expect(names.at(-1)).toBe("Arc Floor Light");
});
