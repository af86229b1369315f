import { randomBytes } from "node:crypto";
import { expect, onTestFinished } from "vitest";
import { exportRecording } from "../../../src/export/index.ts";
import { servePages } from "../../support/pages.ts";
import { gesturesOf } from "../../support/steps.ts";

/** Page `n` has a name of letters, since an export takes a number for a record's id. */
export function nameOf(n: number) {
  return String(n).replace(/\d/g, (digit) => "abcdefghij"[digit]);
}

/**
 * A row of tiny pages. Each has one control that leads to the next: a link on even pages, and on
 * odd ones a form whose POST redirects. `at(n)` is the URL of a page.
 */
export async function serveTrail() {
  const control = (here: string, next: string, isLink: boolean) =>
    isLink
      ? `<a class="next" href="/${next}">Leave ${here}</a>`
      : `<form method="post" action="/save"><button class="next" name="to" value="${next}">Leave ${here}</button></form>`;
  const page = (n: number) =>
    `<!doctype html><link rel="icon" href="data:,"><h1>Page ${nameOf(n)}</h1>
    ${control(nameOf(n), nameOf(n + 1), n % 2 === 0)} <a id="stuck" href="/stuck">Wait</a> <a id="large" href="/large">More</a>`;
  const site = await servePages({
    ...Object.fromEntries(Array.from({ length: 201 }, (_, n) => [`/${nameOf(n)}`, page(n)])),
    "/save": (_, response, body) =>
      void response.writeHead(303, { location: `/${String(body).split("=")[1]}` }).end(),
    "/stuck": () => {},
    // Random, since Firefox compresses what it stores.
    "/large": () =>
      `<h1>Large</h1><p>${randomBytes(3_000_000).toString("hex").replace(/.{8}/g, "$& ")}`,
  });
  onTestFinished(site.close);
  return { ...site, at: (n: number) => `${site.url}/${nameOf(n)}` };
}

/** Clicks from page `from` on to page `to`. */
export async function walk(page, from: number, to: number) {
  for (let n = from; n < to; n++) await page.click(".next", `Leave ${nameOf(n)}`);
  await page.waitFor("h1", `Page ${nameOf(to)}`);
}

export function clicks(from: number, to: number) {
  return Array.from({ length: to - from }, (_, n) => `Click “Leave ${nameOf(from + n)}”`);
}

/** Whether the click on page `n` has its request, as it was sent and answered. */
export function hasRequest({ effect }, n: number) {
  const sent = effect.requests.map(({ method, params, redirects, status }) =>
    [method, params, redirects.length, status].join(" "),
  );
  return sent.join() === (n % 2 === 0 ? "GET  0 200" : `POST to,${nameOf(n + 1)} 1 200`);
}

/** Whether a snapshot holds page `n` as the server sent it. */
export function shows({ pages }, snapshot, n: number) {
  return Boolean(!snapshot?.fromDom && pages[snapshot?.page]?.includes(`Page ${nameOf(n)}<`));
}

/** The recording is the walk from `from` to `to`, with nothing missing. */
export function expectWalk(recording, from: number, to: number) {
  expect(gesturesOf(recording)).toEqual(clicks(from, to));
  const isWhole = (step, n) => hasRequest(step, n) && shows(recording, step.effect.after, n + 1);
  const broken = recording.steps.slice(1).filter((step, n) => !isWhole(step, from + n));
  expect(broken).toEqual([]);
  expect(exportRecording(recording).steps.filter(({ state }) => state !== "proven")).toEqual([]);
}
