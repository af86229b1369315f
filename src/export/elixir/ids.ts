import type { Element } from "../../html/tree.ts";
import { pathAndQuery, type TestPage } from "../evidence/pages.ts";
import type { Created } from "../evidence/records.ts";
import { lastIdIn, referencesOf } from "../evidence/references.ts";
import { uniquely } from "../ladder/index.ts";
import { allElements } from "../select.ts";
import type { Script } from "./script.ts";
import { type Expr, match, string } from "./syntax.ts";
import type { Writer } from "./writer.ts";

/** Lets later steps ask for a new record's id, which the test then reads from this page. */
export function offerId(record: Created, script: Script, writer: Writer): void {
  const page = record.scene.after;
  if (!page) return;
  const slot = writer.reserve(page);
  const read = (): Expr | undefined => {
    // The helper that reads the id has one parser, even where the library's calls have two.
    const parsed: TestPage = page.floki ? { ...page, floki: "only" } : page;
    if (slot.path && lastIdIn(pathAndQuery(page.url)) === record.id) return slot.path();
    for (const element of allElements(page.root)) {
      const name = attributeWithId(element, record);
      const found = name && uniquely(element, parsed, script.evidence);
      if (found && !found.fragile)
        return script.helper("attribute", slot.html(), string(found.selector), string(name));
    }
    return undefined;
  };
  let variable: string | undefined;
  script.ids.set(record, () => {
    const source = variable ? undefined : read();
    if (source) {
      variable = script.variable(`${record.kind || "record"}_id`);
      slot.fill(match(variable, script.helper("id_in", source)));
    }
    return variable;
  });
}

function attributeWithId(element: Element, { kind, id }: Created): string | undefined {
  const own = referencesOf(element).filter(
    (each) => each.id === id && (!each.kind || each.kind === kind),
  );
  return own.find((each) => lastIdIn(element.attribs[each.in] ?? "") === id)?.in;
}
