import { expect, test } from "vitest";
import { mergeWorkerRequests } from "../../src/recording/journal/service-worker.ts";

function entry(at, flags, kind, method, path, more = {}) {
  const request = { kind, method, url: `http://localhost${path}`, redirects: [], ...more };
  return { kind: "request", key: `${at}`, at, request, ...flags };
}
const fromPage = (at, ...rest) => entry(at, { intercepted: true }, ...rest);
const fromWorker = (at, ...rest) => entry(at, { byWorker: true }, "fetch", ...rest);
const merged = (...entries) => mergeWorkerRequests(entries).map(({ request }) => request);

test("equal requests each get their own answer", () => {
  expect(
    merged(
      fromPage(1000, "fetch", "POST", "/api"),
      fromPage(1001, "fetch", "POST", "/api"),
      fromWorker(1010, "POST", "/api", { body: "[1]", status: 201 }),
      fromWorker(1011, "POST", "/api", { body: "[2]", status: 422 }),
    ),
  ).toMatchObject([
    { body: "[1]", status: 201 },
    { body: "[2]", status: 422 },
  ]);
});

test("what never reached the server, or only filled the worker's cache, is dropped", () => {
  const answeredByWorker = fromPage(1000, "fetch", "GET", "/cached");
  expect(merged(answeredByWorker, fromWorker(1010, "GET", "/app.css", { status: 200 }))).toEqual(
    [],
  );
});

test("a preloaded page load counts once", () => {
  const preload = entry(1010, {}, "document", "GET", "/next", { status: 200 });
  expect(merged(fromPage(1000, "document", "GET", "/next"), preload)).toEqual([preload.request]);
});

test("a download through a worker is a download", () => {
  expect(
    merged(
      fromPage(1000, "document", "GET", "/report"),
      fromWorker(1010, "GET", "/report", { status: 200, download: "report.csv" }),
    ),
  ).toMatchObject([{ kind: "document", download: "report.csv" }]);
});
