import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { countLoginSteps, startLoggedIn } from "../../src/analysis/login-steps.ts";
import { exportRecording } from "../../src/export/index.ts";
import { describeStep } from "../../src/recording/describe.ts";
import { parseRecording } from "../../src/recording/file.ts";
import { DONE, field, onPage } from "../export/flow.ts";

const kept = (name) =>
  parseRecording(
    readFileSync(new URL(`../fixtures/conformance/recordings/${name}.json`, import.meta.url)),
  );

const joined = (...recordings) => ({
  ...recordings[0],
  steps: recordings.flatMap(({ steps }) => steps),
  pages: Object.assign({}, ...recordings.map(({ pages }) => pages)),
});

test("registering and the mailed link give way to a visit of the page that they led to", () => {
  const recording = kept("register-then-log-in-by-password");
  expect(countLoginSteps(recording)).toBe(6);
  const swapped = startLoggedIn(recording);
  expect(swapped.steps.slice(0, 2).map(describeStep)).toEqual(["Visit /", "Click “Settings”"]);

  const { code, steps } = exportRecording(swapped);
  expect(code).toContain("setup :register_and_log_in_user");
  // The helper's login shows no flash.
  expect(code).not.toMatch(/confirmed/i);
  expect(steps.slice(0, 2).map(({ state }) => state)).toEqual(["proven", "proven"]);
});

test.for(["log-in-once", "log-in-at-second-try", "log-in-by-mail", "register"])(
  "%s is swapped only when other steps follow",
  (name) => {
    const [login, rest] = [kept(name), kept("logged-in-setting")];
    expect(countLoginSteps(login)).toBe(0);
    expect(startLoggedIn(joined(login, rest))).toMatchObject({ loggedIn: true, steps: rest.steps });
  },
);

test("a refused login stays, and so does one after a step that changed data", () => {
  const rest = kept("logged-in-setting");
  expect(countLoginSteps(joined(kept("log-in-without-account"), rest))).toBe(0);
  expect(countLoginSteps(joined(rest, kept("log-in-once"), rest))).toBe(0);
});

test.each([
  ["a login", field("Email", "email") + field("Password", "password", 'type="password"'), 3],
  ["a booking", field("Topic", "session[topic]"), 0],
])("%s that is posted to /sessions", (_, fields, count) => {
  const { recording } = onPage(
    `<form method="post" action="/sessions">${fields}<button>Go</button></form>`,
  )
    .fill("input", "ada@example.com")
    .click("button", { to: "/home", page: DONE });
  expect(countLoginSteps(joined(recording, kept("logged-in-setting")))).toBe(count);
});
