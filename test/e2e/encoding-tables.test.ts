import { expect, test } from "vitest";
import { getTable } from "../../node_modules/@exodus/bytes/fallback/multi-byte.table.js";
import { bundle } from "../selector/bundle.ts";
import { inChromeOrAll } from "../support/browser/each.ts";

const IDS = "big5 euc-kr gb18030 gb18030-ranges iso-2022-jp-katakana jis0208 jis0212".split(" ");

inChromeOrAll((browser) => {
  test("the encoding tables read from the browser are those of the library", async () => {
    const source = new URL("../../src/extension/encoding-tables.ts", import.meta.url);
    const tables = await browser.page.evaluate(
      (script, ids) =>
        ids.map(new Function(`${script}; return tables.getTable`)()).map((table) => [...table]),
      await bundle(source, "tables"),
      IDS,
    );
    const differences = IDS.flatMap((id, at) =>
      [...getTable(id)].flatMap((value, pointer) =>
        String(value) === String(tables[at][pointer])
          ? []
          : `${id} ${pointer}: ${value}, not ${tables[at][pointer]}`,
      ),
    );
    expect(differences).toEqual([]);
  });
});
