import { expect, test } from "vitest";
import { defaultsFor } from "../../src/project/libraries.ts";
import { needsOf } from "../../src/project/needs.ts";
import { canVerify, routeFor } from "../../src/project/routes.ts";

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
  [
    { html_assertion: "0.1.4", floki: "0.38.3", phoenix_live_view: "1.2.10" },
    { target: "live-view-test", assertions: undefined },
  ],
  [
    { phoenix_live_view: "1.2.10", ecto_sqlite3: "0.22.0" },
    { target: "live-view-test", async: false },
  ],
  [{}, { target: "conn-test", parser: undefined, async: true }],
])("the libraries %j give %j", (libraries, options) => {
  expect(defaultsFor({ libraries: { phoenix: "1.8.12", ...libraries } })).toMatchObject(options);
});

test.each([
  ["phoenix-test", {}, ["phoenix_test"], 1],
  ["phoenix-test", { phoenix_test: "0.11.1" }, [], 1],
  ["test-dispatch", { phoenix_html: "4.3.0" }, ["test_dispatch", "phoenix_html"], 0],
  ["live-view-test", { phoenix_live_view: "1.0.9" }, ["floki"], 0],
  ["live-view-test", { phoenix_live_view: "1.2.0", lazy_html: "0.1.11" }, [], 0],
  ["conn-test", {}, ["lazy_html"], 0],
])("%s with %j lacks %j", (target, libraries, names, lines) => {
  const needs = needsOf({ libraries, configured: [], endpoint: "ShopWeb.Endpoint" }, target);
  expect(needs.dependencies.map(({ name }) => name)).toEqual(names);
  expect(needs.config).toHaveLength(lines);
});

test("a path has the first route that fits it", () => {
  const routes = [
    ["GET", "/products/new"],
    ["GET", "/products/:id"],
    ["DELETE", "/log-out"],
    ["GET", "/@:name/files/*path"],
    ["*", "/admin", true],
  ].map(([method, path, forward]) => ({ method, path, forward }));
  const facts = { routes, verifiedRoutes: true };
  expect(routeFor(facts, "/products/new/?a=/b")).toEqual({ route: routes[0], params: {} });
  expect(routeFor(facts, "/products/7").params).toEqual({ id: "7" });
  expect(routeFor(facts, "/@ada/files/a/b").params).toEqual({ name: "ada", path: "a/b" });
  expect(routeFor(facts, "/admin/users", "post").route).toBe(routes[4]);
  for (const path of ["/products", "/products/7/edit", "/log-out", "/ada/files/a"]) {
    expect(routeFor(facts, path)).toBeUndefined();
  }
  expect(["/log-out", "/nowhere"].map((path) => canVerify(facts, path))).toEqual([true, false]);
});
