import type { DeclaredFacts } from "./facts.ts";

/** The default target is that of the first library found. Every Phoenix app has the last two. */
const TARGET_BY_LIBRARY = {
  phoenix_test: "phoenix-test",
  phoenix_integration: "phoenix-integration",
  test_dispatch: "test-dispatch",
  phoenix_htmldriver: "html-driver",
  assert_html: "conn-test",
  html_assertion: "conn-test",
  phoenix_live_view: "live-view-test",
  phoenix: "conn-test",
};

/** The export options that a project's facts decide. */
export interface ProjectDefaults {
  target?: string;
  module?: string;
  testCase?: string;
  libraryVersion?: string;
  libraries?: Record<string, string>;
  async?: boolean;
  assertions?: "assert-html" | "html-assertion";
  parser?: "floki";
}

export function defaultsFor({ libraries, webModule, testCase }: DeclaredFacts): ProjectDefaults {
  const has = (name: string) => Object.hasOwn(libraries, name);
  // Under Floki 0.38 and later, HTMLAssertion finds nothing.
  const canSelect = has("html_assertion") && (!libraries.floki || isOlder(libraries.floki, "0.38"));
  const isUsable = (name: string) => (name === "html_assertion" ? canSelect : has(name));
  const target = Object.entries(TARGET_BY_LIBRARY).find(([name]) => isUsable(name))?.[1];
  const isOld = target === "phoenix-test" && isOlder(libraries.phoenix_test, "0.3");
  return {
    target: isOld ? "phoenix-test-0.2" : target,
    module: webModule,
    testCase,
    libraryVersion: libraries.phoenix_test || undefined,
    libraries,
    assertions: has("assert_html") ? "assert-html" : canSelect ? "html-assertion" : undefined,
    parser: has("floki") && !has("lazy_html") ? "floki" : undefined,
    // SQLite lets one test write at a time.
    async: !has("ecto_sqlite3"),
  };
}

/** Whether the project has chosen a test library, beyond what comes with Phoenix. */
export function hasTestLibrary({ target, assertions }: ProjectDefaults): boolean {
  return Boolean(assertions || (target && target !== "live-view-test" && target !== "conn-test"));
}

/** False for a version that is not known. A release candidate counts as its release. */
export function isOlder(version: string | undefined, than: string): boolean {
  const own = /\d+(\.\d+)*/.exec(version ?? "")?.[0].split(".");
  const gaps = than.split(".").map((part, index) => Number(own?.[index] ?? 0) - Number(part));
  return !!own && (gaps.find(Boolean) ?? 0) < 0;
}
