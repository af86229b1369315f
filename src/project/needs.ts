import type { DeclaredFacts } from "./facts.ts";
import { isOlder } from "./libraries.ts";

export interface Dependency {
  name: string;
  /** What follows the name in `mix.exs`. */
  spec: string;
  /** The test library asks for an older version, and works with the project's. */
  override?: boolean;
}

/** What a Mix project lacks to run a target's tests. */
export interface Needs {
  dependencies: Dependency[];
  /** Lines for `config/test.exs`. */
  config: string[];
}

const forTests = (name: string, version: string, more = ""): Dependency => ({
  name,
  spec: `"${version}", only: :test${more}`,
});
const LAZY_HTML = forTests("lazy_html", ">= 0.1.0");
const PHOENIX_HTML = { name: "phoenix_html", spec: '"~> 4.1"', override: true };

/** The target's own library, then what has to come with it. */
const LIBRARIES: Record<string, Dependency[]> = {
  "phoenix-test": [forTests("phoenix_test", "~> 0.11", ", runtime: false")],
  "phoenix-test-0.2": [forTests("phoenix_test", "~> 0.2.13", ", runtime: false")],
  "phoenix-integration": [forTests("phoenix_integration", "~> 0.9"), PHOENIX_HTML],
  "test-dispatch": [forTests("test_dispatch", "~> 0.3.3"), PHOENIX_HTML],
  "html-driver": [
    forTests("phoenix_htmldriver", "~> 0.10"),
    { ...forTests("floki", ">= 0.36.0"), override: true },
  ],
  "phoenix-test-playwright": [
    forTests("phoenix_test_playwright", "~> 0.14.0", ", runtime: false"),
    // Each playwright_ex release supports only some Playwright versions.
    forTests("playwright_ex", "~> 0.7.0", ", runtime: false"),
  ],
  wallaby: [forTests("wallaby", "~> 0.31", ", runtime: false")],
  "live-view-test": [{ name: "phoenix_live_view", spec: '"~> 1.1"' }],
};

export function needsOf(facts: DeclaredFacts, target: string): Needs {
  const { libraries, configured, endpoint } = facts;
  const has = ({ name }: Pick<Dependency, "name">) => Object.hasOwn(libraries, name);
  const wanted = LIBRARIES[target] ?? [];
  const [library] = wanted;
  const dependencies =
    library && !has(library) ? wanted.filter((each) => each.override || !has(each)) : [];
  const parser = parserFor(target, libraries);
  if (parser && !has(parser)) dependencies.push(parser);

  // PhoenixTest.Playwright is configured as PhoenixTest is.
  const key = library?.name.replace(/_playwright$/, "") ?? "";
  const config = {
    phoenix_test: `config :phoenix_test, :endpoint, ${endpoint}`,
    phoenix_integration: `config :phoenix_integration, endpoint: ${endpoint}`,
  }[key];
  const isDue = config && endpoint && !configured.includes(key);
  return { dependencies, config: isDue ? [config] : [] };
}

/** The HTML parser that Phoenix's own test modules leave to the project. */
function parserFor(target: string, libraries: DeclaredFacts["libraries"]): Dependency | undefined {
  if (target === "conn-test") return "floki" in libraries ? undefined : LAZY_HTML;
  if (target !== "live-view-test") return undefined;
  return isOlder(libraries.phoenix_live_view, "1.1") ? forTests("floki", ">= 0.30.0") : LAZY_HTML;
}
