import { uniqueName } from "../../analysis/names.ts";
import type { ProjectFacts } from "../../project/facts.ts";
import { loginHelpers } from "../../project/records.ts";
import { UsageError } from "../../system/errors.ts";
import type { MergeRequest } from "../../system/framework.ts";
import { insertAfter, type LineEdit, linesOf, remove, replace } from "../../system/lines.ts";
import { mergeHelpers } from "./merge-helpers.ts";
import {
  flatten,
  type Item,
  NO_TEST_MODULE,
  NOT_FORMATTED,
  ofKind,
  outlinesOf,
  testModule,
} from "./outline.ts";

/** Formats the inside of a module, or of a `describe` in one. */
export type FormatBlock = (lines: string[], nested: boolean) => Promise<string[]>;

const DIRECTIVES = ["use", "import", "alias", "require"] as const;
/** These all export `click_link`, so a module can import only one of them. */
const CLASHING_LIBRARIES = ["PhoenixTest", "PhoenixIntegration", "TestDispatch"];
/** Case templates that give a test a browser instead of a conn. */
const BROWSERS = ["PhoenixTest.Playwright.Case", "Wallaby.Feature"];
/** Undoes the login of a module's own set-up. */
const FRESH_CONN = ["  setup do", "    %{conn: Phoenix.ConnTest.build_conn()}", "  end"];

export async function mergeTest(
  { existing, generated, replaces }: MergeRequest,
  facts: ProjectFacts | undefined,
  format: FormatBlock,
): Promise<LineEdit[]> {
  const [file = [], ownFile = []] = await outlinesOf([existing, generated]);
  const own = testModule(ownFile) as Item;
  const module = checkModule(testModule(file, replaces?.first), own, facts);
  const old = flatten(module.items).find(({ first }) => first === replaces?.first);
  const { source, added, removed } = mergeHelpers(existing, module, generated, own, old);
  const textOf = ({ top, last }: Item) => linesOf(source, { first: top, last });

  const logins = facts ? loginHelpers(facts).map(({ name }) => `:${name}`) : [];
  const setup = setupFor(module, own, logins, textOf);
  const test = textOf(ofKind(own.items, "test")[0] as Item);
  const helpers = added.flatMap((helper) => ["", ...textOf(helper)]).slice(1);
  const [placed, formatted] = await Promise.all([
    placeTest({ existing, module, old, setup, test }, format),
    helpers.length > 0 ? format(helpers, false) : [],
  ]);
  return [
    ...addDirectives(module, own, textOf),
    ...placed,
    ...removed,
    insertAfter(module.items.at(-1)?.last ?? 0, helpers.length > 0 ? ["", ...formatted] : []),
  ];
}

function checkModule(module: Item | undefined, own: Item, facts?: ProjectFacts): Item {
  const uses = ofKind(module?.items ?? [], "use").map(({ name }) => name);
  if (!module || uses.length === 0) throw new UsageError(NO_TEST_MODULE);
  if (module.items.some(({ first, last }) => first <= module.first || last >= module.last)) {
    throw new UsageError(NOT_FORMATTED);
  }
  const [theirBrowser, ourBrowser] = [module, own].map(browserOf);
  if (theirBrowser !== ourBrowser) {
    throw new UsageError(
      ourBrowser
        ? `This test needs a module that uses ${ourBrowser}. Save it in a file of its own.`
        : `It uses ${theirBrowser}, and this test needs no browser. Save it in a file of its own.`,
    );
  }
  if (ourBrowser) return module;
  const wanted = ofKind(own.items, "use")[0]?.name;
  const mayGiveConn = (name: string) =>
    name === wanted || (facts?.testCase ? facts.testCases.includes(name) : name !== "ExUnit.Case");
  if (!uses.some(mayGiveConn) && ofKind(module.items, "setup").length === 0) {
    throw new UsageError(`It uses ${uses[0]}, and this test needs the conn of ${wanted}.`);
  }
  const [theirs, ours] = [module, own].map(({ items }) =>
    CLASHING_LIBRARIES.find((rival) =>
      ofKind(items, "use", "import").some(({ name }) => name === rival),
    ),
  );
  if (theirs && ours && theirs !== ours) {
    throw new UsageError(`It is written with ${theirs}, whose functions clash with ${ours}'s.`);
  }
  return module;
}

function browserOf({ items }: Item): string | undefined {
  return ofKind(items, "use").find(({ name }) => BROWSERS.includes(name))?.name;
}

/**
 * Adds the missing `use`, `import`, `alias` and `require` lines. Each is sorted in among those of
 * its kind, or starts a new paragraph.
 */
export function addDirectives(
  module: Item,
  own: Item,
  textOf: (item: Item) => string[],
): LineEdit[] {
  const firstTest = ofKind(module.items, "test", "describe")[0]?.first ?? module.last;
  const head = module.items.filter(({ first }) => first < firstTest);
  const testCase = ofKind(own.items, "use")[0];
  return DIRECTIVES.flatMap((kind, rank) => {
    const present = ofKind(head, kind);
    const missing = ofKind(own.items, kind).filter(
      (item) => item !== testCase && !present.some(({ code }) => code === item.code),
    );
    if (missing.length === 0) return [];
    if (present.length === 0) {
      const above = ofKind(head, ...DIRECTIVES.slice(0, rank)).at(-1) ?? module;
      const line = above === module ? module.first : above.last;
      return [insertAfter(line, ["", ...missing.flatMap(textOf)])];
    }
    return missing.map((item) => {
      const later = kind !== "use" && present.find(({ name }) => name > item.name);
      return insertAfter(later ? later.top - 1 : (present.at(-1)?.last ?? 0), textOf(item));
    });
  });
}

/** What the test needs beyond the module's own set-up. That goes in a `describe`. */
interface Setup {
  name: string;
  blocks: string[][];
}

function setupFor(
  module: Item,
  own: Item,
  logins: string[],
  textOf: (item: Item) => string[],
): Setup {
  const isLogin = ({ name }: Item) => logins.some((login) => name.includes(login));
  const [theirs, ours] = [module, own].map(({ items }) =>
    ofKind(items, "setup", "attribute", "other"),
  ) as [Item[], Item[]];
  const isIn = (items: Item[]) => (item: Item) =>
    items.some(
      ({ code, name }) => code === item.code || (isLogin(item) && name.includes(item.name)),
    );
  const mustLogOut = theirs.some(isLogin) && !ours.some(isLogin);
  if (mustLogOut && browserOf(own))
    throw new UsageError(
      "Its tests start logged in, and this one does not. Save it in a file of its own.",
    );
  const missing = ours.filter((item) => !isIn(theirs)(item));
  const who = missing.find(({ name }) => name.includes("log_in_"))?.name.split("log_in_")[1];
  return {
    name: mustLogOut ? "as a visitor" : who ? `as a logged-in ${who}` : "with set-up",
    blocks: [...(mustLogOut ? [FRESH_CONN] : []), ...missing.map(textOf)],
  };
}

interface Placement {
  existing: string;
  module: Item;
  old?: Item;
  setup: Setup;
  test: string[];
}

async function placeTest(placing: Placement, format: FormatBlock): Promise<LineEdit[]> {
  const { existing, module, old, setup, test } = placing;
  const groups = ofKind(module.items, "describe");
  const squeezed = (lines: string[]) => lines.join("").replace(/\s/g, "");
  const setupOf = (group: Item) =>
    squeezed(ofKind(group.items, "setup").flatMap((item) => linesOf(existing, item)));
  const wanted = squeezed(setup.blocks.flat());
  const oldGroup = groups.find(({ items }) => old && items.includes(old));
  if (old && (oldGroup ? setupOf(oldGroup) : "") === wanted) {
    return [replace(old, await format(oldGroup ? indent(test) : test, Boolean(oldGroup)))];
  }

  // A test that moves takes along the tags and comments that a person put above it.
  const top = old ? topOf(old, (oldGroup ?? module).items) : 0;
  const above = old ? linesOf(existing, { first: top, last: old.first - 1 }) : [];
  const moved = [...above.map((line) => `  ${line.trim()}`), ...test];
  const isAlone = oldGroup?.items.every(
    (item) => item.kind === "setup" || (item.top >= top && item.last <= (old?.last ?? 0)),
  );
  const leaving = oldGroup && isAlone ? oldGroup : old && { first: top, last: old.last };
  const removal = leaving ? [remove(existing, leaving)] : [];

  const group = groups.find((each) => each.name === setup.name && setupOf(each) === wanted);
  if (group && wanted) {
    const lines = await format(indent(moved), true);
    return [...removal, insertAfter(group.items.at(-1)?.last ?? group.first, ["", ...lines])];
  }
  const name = uniqueName(setup.name, new Set(groups.map((each) => each.name)), " ");
  const inside = indent([...setup.blocks.flatMap((block) => [...block, ""]), ...moved]);
  const block = wanted ? [`  describe "${name}" do`, ...inside, "  end"] : moved;
  const anchor =
    ofKind(module.items, "test", "describe").at(-1) ??
    ofKind(module.items, "setup", ...DIRECTIVES).at(-1);
  return [...removal, insertAfter(anchor?.last ?? 0, ["", ...(await format(block, false))])];
}

function topOf(test: Item, siblings: Item[]): number {
  const above = siblings[siblings.indexOf(test) - 1];
  return above?.kind === "attribute" && above.name === "tag" ? topOf(above, siblings) : test.top;
}

function indent(lines: string[]): string[] {
  return lines.map((line) => line && `  ${line}`);
}
