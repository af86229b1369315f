import { expect, test } from "vitest";
import { projectsFor, withChoice } from "../../src/extension/project/choose.ts";

const shop = { name: "shop", key: "1", port: 1, origins: {}, appPort: 4000 };
const blog = { name: "blog", key: "2", port: 2, origins: {}, appPort: 4001 };
const namesFor = (origin, all) => projectsFor(origin, all).map(({ name }) => name);

test("a local origin belongs to the project whose app has its port", () => {
  expect(namesFor("http://admin.localhost:4001", [shop, blog])).toEqual(["blog"]);
  expect(namesFor("http://127.0.0.1:4000", [shop, blog])).toEqual(["shop"]);
  for (const origin of ["https://example.com:4000", "http://localhost", ""])
    expect(namesFor(origin, [shop, blog])).toEqual([]);
});

test("the latest choice for an origin comes first, whatever is chosen for others later", () => {
  const [here, there] = ["http://localhost:4000", "https://staging.example"];
  const choices = [
    ["shop", here],
    ["blog", here],
    ["shop", there],
  ];
  const all = choices.reduce(
    (all, [name, origin]) =>
      withChoice(
        all,
        all.find((each) => each.name === name),
        origin,
      ),
    [shop, blog],
  );
  expect(namesFor(here, all)).toEqual(["blog", "shop"]);
  expect(namesFor(there, all)).toEqual(["shop"]);
});
