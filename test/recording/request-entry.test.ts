import { expect, test } from "vitest";
import {
  withError,
  withRedirect,
  withResponse,
  withStart,
} from "../../src/recording/journal/request-entry.ts";

const FORM = { params: [["name", "Lamp"]] };
const HOPS = [
  { status: 302, url: "/saved" },
  { status: 301, url: "/products/1" },
];

function start(at, method, url, { partial = undefined, body = {} } = {}) {
  const request = { kind: "document", method, url, ...body, redirects: [] };
  return (known) => withStart(known, { kind: "request", key: "request 1", at, request, partial });
}

/** An event that is no start stands in for one, until an earlier one comes. */
function later(at, method, url, change) {
  return (known) => change(start(at, method, url, { partial: true })(known));
}

const EVENTS = [
  start(1, "POST", "/products", { body: FORM }),
  later(2, "POST", "/products", (known) => withRedirect(known, HOPS[0], 2)),
  start(3, "GET", "/saved"),
  later(4, "GET", "/saved", (known) => withRedirect(known, HOPS[1], 4)),
  later(6, "GET", "/products/1", (known) => withResponse(known, { status: 200 })),
  later(7, "GET", "/products/1", (known) => withError(known, "net::ERR_ABORTED")),
];

function orders(items) {
  if (items.length === 0) return [[]];
  return items.flatMap((item, at) => orders(items.toSpliced(at, 1)).map((rest) => [item, ...rest]));
}

const entryAfter = (events) => events.reduce((known, event) => event(known), undefined);

test("a request is the same in whatever order its events come", () => {
  const posted = { kind: "document", method: "POST", url: "/products", ...FORM };
  for (const events of orders(EVENTS)) {
    const { at, partial, request } = entryAfter(events);
    expect({ at, partial, request }).toEqual({
      at: 1,
      request: { ...posted, redirects: HOPS, status: 200 },
    });
  }
});

test("a request whose first start never comes stays partial", () => {
  for (const events of orders(EVENTS.slice(1))) expect(entryAfter(events).partial).toBe(true);
});
