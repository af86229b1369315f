import { isOlder } from "../src/project/libraries.ts";
import type { Flow } from "./flows/flow.ts";
import type { Received } from "./journal.ts";

/** The libraries that each target runs on, besides Phoenix, and the versions that will do. */
const NEEDS: Record<string, Record<string, RegExp>> = {
  "phoenix-test": { phoenix_test: /^(?!0\.2\.)/ },
  model: { phoenix_test: /^(?!0\.(\d|10)\.)/, phoenix_live_view: /^(?!0\.|1\.0\.)/ },
  "phoenix-test-0.2": { phoenix_test: /^0\.2\./ },
  "conn-test+assert-html": { assert_html: /./ },
  "conn-test+html-assertion": { html_assertion: /./, floki: /^0\.([12]\d|3[0-7])\./ },
  "phoenix-integration": { phoenix_integration: /./ },
  "test-dispatch": { test_dispatch: /./ },
  "html-driver": { phoenix_htmldriver: /./ },
  "phoenix-test-playwright": { phoenix_test_playwright: /./ },
  wallaby: { wallaby: /./ },
};

export const LIBRARIES = [...new Set(Object.values(NEEDS).flatMap(Object.keys)), "live_select"];

/** Why a project with these versions cannot run the target's tests. */
export function obstacle(target: string, versions: Record<string, string>): string | undefined {
  const needs = Object.entries(NEEDS[target] ?? {});
  const [name] = needs.find(([name, fit]) => !fit.test(versions[name] ?? "")) ?? [];
  if (!name) return undefined;
  return versions[name] ? `the project has ${name} ${versions[name]}` : `the project lacks ${name}`;
}

export function canRender({ markup }: Flow, versions: Record<string, string>): boolean {
  if (markup?.includes("<LiveSelect.")) return "live_select" in versions;
  // Portals came with LiveView 1.1.
  return !markup?.includes("<.portal") || !isOlder(versions.phoenix_live_view, "1.1");
}

export function speaksLiveView(target: string): boolean {
  return /^(phoenix-test|live-view-test|wallaby)/.test(target);
}

/** A test's journal, in the terms of the browser's. */
export function asReceived(target: string, journal: Received[]): Received[] {
  if (speaksLiveView(target)) return journal.filter(({ what }) => !what.startsWith("RENDER "));
  // PhoenixHtmldriver sends each `post[title]` once more as a flat key, which no browser can.
  const isSpare = (name: string) => target === "html-driver" && name.includes("[");
  return journal.map(({ what, params }) => ({
    // The first render is as far as these libraries get with a LiveView.
    what: what.replace(/^RENDER /, "LIVE "),
    params: Object.fromEntries(Object.entries(params).filter(([name]) => !isSpare(name))),
  }));
}
