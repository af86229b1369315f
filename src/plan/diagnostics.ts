// Everything that Pipewright says about a step. To add a warning, add an entry here and report it
// from warnings.ts, or from a target if it is about one library.

import { partition } from "es-toolkit";
import type { MissedGesture } from "../recording/format.ts";
import type { Capabilities } from "./capabilities.ts";

/**
 * - error: no call can stand for the step, so a replay fails there.
 * - warning: the calls may pass and still be wrong.
 * - risk: the calls may fail. A passing run clears it.
 * - skip: the step needs no code.
 * - note: explains code that may surprise.
 */
export type Level = "error" | "warning" | "risk" | "skip" | "note";

type Text<Data> = string | ((data: Data, can: Capabilities) => string);

function level(level: Level) {
  return <Data = unknown>(text: Text<Data>) => ({ level, text });
}
const error = level("error");
const warning = level("warning");
const risk = level("risk");
const skip = level("skip");
const note = level("note");

const RECORD_AGAIN = "Record this step again.";
const REPLAY = "Replay the recording in the tab.";
const GIVE_ID = "Give it an id or a test id.";
const USE_LIVE_TARGET = "Export for phoenix-test or live-view-test.";
const quote = JSON.stringify;
const noun = (kind: string) => kind.replaceAll("_", " ") || "record";

/** `projectUnknown` is set if Pipewright could write the set-up, given the project's facts. */
type Unmade = { projectUnknown?: boolean };
const cure = ({ projectUnknown }: Unmade, byHand: string) =>
  projectUnknown
    ? `Export inside your project, and Pipewright writes that set-up. Or ${byHand}.`
    : `${byHand.replace(/^./, (first) => first.toUpperCase())}.`;

const UNPROVEN = {
  changed: "This step was changed after it was recorded",
  moved: "This step was moved after it was recorded",
  "earlier-edit": "An earlier step was changed after this one was recorded",
  imported: "This step was imported without its page",
};

const MISSED: Record<MissedGesture, string> = {
  wheel: "the mouse wheel",
  hold: "a long press",
  paste: "pasting outside a field",
  caret: "a click at the start of a line of rich text",
};

const TRY_PLAYWRIGHT = "Write it by hand, or export for phoenix-test-playwright.";
const TRY_TYPESCRIPT = "Write it by hand, or export for playwright.";

/** The limits of the Elixir browser libraries, each with its workaround. */
const LIMITS = {
  tabs: `follow this step into or out of another tab. ${TRY_TYPESCRIPT}`,
  request: `send this step's request without its gesture. ${TRY_TYPESCRIPT}`,
  gesture: `make this gesture. ${TRY_TYPESCRIPT}`,
  "file-chooser": `answer a file chooser whose input is not in the page. ${TRY_TYPESCRIPT}`,
  download: `see a download, so the test only starts it. To check the file, export for phoenix-test-playwright.`,
  "shadow-root": `enter a shadow root. ${TRY_PLAYWRIGHT}`,
  frame: `make this gesture inside a frame. ${TRY_PLAYWRIGHT}`,
  key: `press this key. ${TRY_PLAYWRIGHT}`,
  selector: `find an asserted element by the text around it. ${TRY_PLAYWRIGHT}`,
  "long-wait": `wait this long for one element. ${TRY_PLAYWRIGHT}`,
};

export type Limit = keyof typeof LIMITS;

// biome-ignore format: one entry after another reads best
const CATALOGUE = {
  // The recording is incomplete or out of date.
  "missing-page": risk(`The recording lacks the page that this step was made on. ${RECORD_AGAIN}`),
  "missing-element": risk(({ tag, address }: { tag: string; address: string }) => `The recorded page has no <${tag}> at ${address}. ${RECORD_AGAIN}`),
  "never-connected": risk(`The LiveView was not seen to connect, so this is unproven. ${RECORD_AGAIN}`),
  "page-from-dom": risk(`The server's HTML was not captured, and may differ from the browser's. ${RECORD_AGAIN}`),
  "unknown-element": error(`The recording does not say which element this step is on. ${RECORD_AGAIN}`),
  "unknown-effect": error(`What this step does is unknown, so it has no code. ${REPLAY}`),
  unproven: risk(({ cause }: { cause: keyof typeof UNPROVEN }) => `${UNPROVEN[cause]}, so it is not proven. ${REPLAY}`),
  "interrupted-recorder": risk(`Pipewright was stopped during this step and missed part of what followed. ${REPLAY}`),
  "interrupted-crash": risk("The LiveView crashed after this step, and will in the test. The server's log has the cause. Fix it, and record again."),
  "interrupted-reconnect": risk("The LiveView lost its connection after this step and was mounted afresh, so later steps met a state that the test will not have. Record again."),
  "closed-root": risk('What you entered here is in a closed shadow root, which no test can reach. Attach the root with mode "open", and record again.'),
  "no-step-leads-here": warning(({ path }: { path: string }) => `No recorded step leads to ${path}, so the test visits it. Check that it needs nothing that happened in between.`),
  "value-not-entered": warning(({ name }: { name: string }) => `The browser sent a value for ${name} that no recorded step entered, perhaps during a pause. Record a step that fills that field.`),
  "gesture-missed": warning(({ gesture }: { gesture: MissedGesture }) => `The page reacted to ${MISSED[gesture]} at or before this step, and no step repeats that. Add it to the test by hand, or record again without it.`),
  "replay-differs": warning(({ names }: { names: string[] }) => `This replay sent another value for ${names.join(", ")} than the recording did. If that value should stay the same, a step that sets it is probably missing.`),
  "value-differs": warning("The recorded request has another value than was typed, and the test sends the request's. If you changed the value in the file, change it in the panel instead."),
  "value-adjusted": note("The browser sent another value than was typed, and so does the test."),

  // The step is out of the test's reach.
  "other-site": error(({ host }: { host: string }) => `This step is on ${host}, and the test can reach only your app. Remove the step, or stub that service.`),
  "from-other-site": risk(({ host }: { host: string }, can) => can.network ? `This step is on ${host}, which is not your app, so it is not proven.` : `This step was made on ${host}, so the test sends its request to your app itself.`),
  "frame-unreachable": error("This step is in a frame, which the test cannot see. Record the frame's own page."),
  "frame-request": risk("This step is in a frame, which the test cannot see, so it sends the frame's request itself."),
  "tab-unreachable": error(({ path }: { path: string }) => `This step opened ${path} in a new tab, which was not recorded. Record that page in a test of its own.`),
  "tab-not-recorded": risk("This step also opened a new tab, which was not recorded."),
  "tab-reloaded": risk("The test has one tab, so it loads this page again, without what was done on it before. Finish in one tab before you open the next, or export for Playwright."),
  "not-actionable": warning(({ state }: { state: "disabled" | "hidden" }) => `This element is ${state}, so a test cannot act on it as it is now.`),

  // Requests and responses.
  "request-failed": risk(({ error }: { error: string }) => `The request failed (${error}), so its answer is unknown. Record this step again with the server running.`),
  "redirect-loop": risk("The app redirected this request in a loop, so it never got a page. Fix the redirects, and record again."),
  "no-history": note("The test has no history, so it asks the server for the page again."),
  "no-response": risk("No answer to this request was recorded. Let the page load, or record this step again."),
  "service-worker": risk("A service worker answered this page load, so the response of the server is unknown. Unregister the worker in devtools and record this step again."),
  "error-status": risk(({ status }: { status: number }, can) => can.network ? `The server answered ${status}. Fix the cause, and record again.` : `The server answered ${status}. In a test, that usually raises an exception. Fix the cause, or expect it with assert_error_sent/2.`),
  "body-unknown": warning("The body of this request was not recorded (binary, a stream or too large). Pass it by hand."),
  "body-left-out": warning("The request's body is neither a form nor JSON, and is left out. Pass it by hand."),
  "redirect-to-other-site": risk(({ host }: { host: string }) => `The app redirected to ${host}, where the test cannot follow. Assert the redirect with redirected_to/1 instead.`),
  "redirect-keeps-method": risk("The app asked for this request to be sent again elsewhere, and the test follows with a GET. Send it there yourself."),
  "development-route": risk(({ path }: { path: string }) => `${path} is there in development only. Remove this step.`),
  "static-file": risk(({ path }: { path: string }) => `${path} is a static file, which has no route for the test to visit. Check the link's href instead.`),
  "not-utf-8": risk(({ charset }: { charset: string }) => `This page is in ${charset}, and the test reads it as UTF-8, so it will not find ${/^utf-16/i.test(charset) ? "anything" : "text beyond ASCII"}. Serve the page as UTF-8.`),
  "no-charset": risk(({ charset }: { charset: string }) => `This page declares no encoding, so the browser read it as ${charset}, and its text may differ in the test. Add <meta charset="utf-8">.`),

  // LiveView.
  "redirect-on-connect": risk("This LiveView redirects once it has connected, which is an error in a test. Visit its destination instead."),
  "duplicate-id": risk(({ id }: { id: string }) => `The LiveView has two elements with the id ${quote(id)}, which LiveViewTest refuses. Give each its own.`),
  "appended-rows": risk('LiveViewTest refuses phx-update="append" and "prepend" since LiveView 1.1. Use a stream.'),
  "no-live-view": error(({ event }: { event: string }) => `This library cannot send the LiveView event ${quote(event)}. ${USE_LIVE_TARGET}`),
  "embedded-live-view": error("This event went to a LiveView inside a static page, which the test cannot connect to. Test that view with live_isolated/3."),
  "late-navigation": warning("The LiveView then moved to another page on its own, which this library cannot follow. Visit that page by hand."),
  "late-reload": warning("The LiveView then loaded its own page again, which the test may not wait for. Assert something new on it, with a timeout."),
  "generated-view-id": risk("This step's nested LiveView has a generated id. Put the test's own in its place."),
  "unnamed-component": risk("The test cannot name this step's component, and its number may differ. Give its root element an id."),
  "event-to-view": note("No element that the test can see sends this event, so it goes straight to the view."),

  // Scripts.
  "script-event": error(({ event }: { event: string }) => `Only a browser can do this step: the page's scripts sent the LiveView event ${quote(event)}.`),
  "script-file": error("Only a browser can do this step: a script sends a file."),
  "script-token": error("Only a browser can do this step: its request holds a one-time token that was not kept."),
  "extra-script-event": warning(({ event }: { event: string }) => `A script also sent the LiveView event ${quote(event)}, which only the browser driver can send.`),
  "script-reload": risk((_, can) => `A script loaded the page again, perhaps after setting a cookie that the test lacks. ${can.network ? "Use a browser." : "Set it with put_req_cookie/3."}`),
  "drawn-by-script": warning("Scripts drew this page and no later step reached the server, so the test only visits it. Export for playwright."),
  "direct-request": note("No call of this library sends what the browser sent, so the test makes the request itself."),
  "script-request": note("A script sent this in the browser, so it is sent directly."),
  "drag-inside": warning("The test drops at the middle of the surrounding element, and not where you did. Give Playwright's dragTo a targetPosition."),
  "files-dropped": error("The files were dropped on an element that is no file input. Record this step again with the file chooser, or export for playwright."),

  // Data that the test lacks.
  "needs-login": risk((_, can) => can.database ? "The recording starts logged in. Define register_and_log_in_user in your ConnCase, as phx.gen.auth does, or log in while recording." : "The recording starts logged in. Record the login as its first steps."),
  "needs-account": risk(({ email, ...rest }: { email: string } & Unmade) => `The test's database has no account for ${email}. ${cure(rest, "create it at the start of the test, with the password that the test types")}`),
  "needs-record": risk(({ record, name, id, ...rest }: { record: string; name?: string; id?: string } & Unmade, can) => can.database ? `This step needs an existing ${noun(record)}${name ? `, ${quote(name)}` : ""}, and the test's database starts empty. ${cure(rest, `create it at the start of the test${id ? `, and use its id in place of ${id}` : ""}`)}` : `This step uses a record that the flow did not create. Seed that ${noun(record)} before the test runs.`),
  "needs-rows": risk(({ record }: { record: string }, can) => can.database ? `This page exists only with enough records, and the test's database starts empty. Create enough ${noun(record)} rows to fill the pages before it, at the start of the test.` : `This page exists only with enough records. Seed more than one page of ${noun(record)} rows before the test runs.`),
  "needs-password": risk(({ email }: { email: string }) => `The set-up makes the account for ${email}, but the project has no known way to set its password. Give it the one that the test types.`),
  "needs-value": risk(({ record, field, type }: { record: string; field: string; type: string }) => `The ${noun(record)} in the set-up needs its ${field}, and no page showed one. Add a value of the type ${type} to the call that makes it.`),
  "needs-values": risk(({ record, operation }: { record: string; operation: string }) => `Pipewright cannot tell which field this ${operation === "filter" ? `filter uses. Give the set-up one ${noun(record)} that matches and one that does not` : `order depends on. Give each ${noun(record)} in the set-up the value that puts it in its place`}.`),
  "needs-counted": risk(({ record }: { record: string }) => `This button counts ${noun(record)} rows that no page showed, and the test's database starts empty. Create some at the start of the test.`),
  "needs-link": risk(({ owner, item, association, repo }: { owner: string; item: string; association: string; repo: string }) => `The test may need this ${noun(item)} in the ${noun(owner)}'s ${association}. If so, add this to the set-up:\n${owner} |> ${repo}.preload(:${association}) |> Ecto.Changeset.change() |> Ecto.Changeset.put_assoc(:${association}, [${item}]) |> ${repo}.update!()`),
  "needs-mail": risk("No earlier step sends the email with this link. Record from the step that does."),
  "needs-file": risk(({ names }: { names: string[] }) => `The content of ${names.join(", ")} was not recorded, so the test sends filler. If the app reads the file, put a real one in its place.`),
  "unknown-id": risk(({ record, id }: { record: string; id: string }) => `The ${noun(record)} with the id ${id} is created by the flow, and has another id in the test. Reach it through a link, or look its id up.`),
  "lost-token": risk("This step sends a one-time token that the test cannot find. Put a valid one in place of __TOKEN__."),
  "token-in-url": error("This URL holds a one-time token that was not kept. Record the steps that lead to it."),
  "copied-code": risk("This value was copied from the page, and the test's page will show another. Read it from there."),
  "secret-from-env": note(({ env }: { env: string }) => `The test reads this secret from ${env}.`),
  "sample-file": note("The file's content was not recorded, so a sample stands in."),

  // Locators.
  "selector-misses": warning(({ selector }: { selector: string }) => `The selector ${selector} is not valid or does not find this element on the test's page. Choose another.`),
  "selector-unusable": warning(({ selector }: { selector: string }) => `This library cannot act on the element through ${selector}, so the test finds it another way. Choose another selector.`),
  "position-shifts": warning(`Only its position tells this element apart, and the test's page may have other content before it. ${GIVE_ID}`),
  fragile: note(`Fragile: only its position tells this element apart. ${GIVE_ID}`),

  "no-text": note(({ tag }: { tag: string }) => `This ${tag === "a" ? "link" : tag} has no text to click it by. Add a <span class="sr-only"> that names it.`),
  "no-label": note("PhoenixTest finds a field by its <label>, and this one has none. Add one, hidden if need be."),
  "empty-label": note("This field's label is empty. Give it a text, hidden if need be, to fill it in by."),
  "retyped-field": note("PhoenixTest omits empty fields and joins a textarea's lines, so the test fills in a field that you left alone."),

  // Assertions.
  "check-not-rendered": risk("The asserted element is not in the HTML that the test sees. Pick one that the server renders."),
  "check-no-selector": warning(`No selector finds the asserted element. ${GIVE_ID}`),
  "check-fails": risk("An assertion does not hold on the page that the test sees. Change or remove it."),
  "check-unrendered-value": warning("An assertion does not hold on the page that the test sees, so it is left out. A test sees only the values that the server renders back. Change or remove it."),
  "check-wrong-value": risk("An assertion expects a value that neither the server nor a step gave the field. Change or remove it."),
  "check-existing-data": risk("An assertion is about records that the test's database lacks. Create them at the start of the test."),
  "check-development-only": risk("An assertion is about something that is there in development only. Remove it."),
  "check-varies": risk("An assertion holds an id, a time, a secret or an address that will differ in the test. Shorten its text."),
  "check-no-response": risk(`An assertion is about content that no request of this test gets. ${USE_LIVE_TARGET}`),
  "check-floki": risk(`Floki does not find an asserted element as a browser does. ${GIVE_ID}`),
  "proves-nothing": warning("No assertion would fail if this step had no effect. Record it on data that it changes, or tick or pick an assertion that shows its result."),
  "assertion-lost": warning(({ text }: { text: string }) => `You ticked an assertion on ${quote(text)}, which this test's page does not show. Pick an element to assert instead, or replay the recording in the tab.`),

  // Limits of one library.
  "library-version": risk(({ proven, found, cure }: { proven: string; found: string; cure: string }) => `This test is proven for ${proven}, and the project has ${found}. ${cure}.`),
  "library-limit": error(({ limit }: { limit: Limit }) => `This library cannot ${LIMITS[limit]}`),
  "chrome-step": warning("Chrome's format has no step for this action. Add it by hand in the Recorder."),
  "chrome-dialog": warning("Chrome's format cannot answer a dialog, so its replay waits there."),
  "chrome-address": warning("Chrome's format can only open the recorded address, which may differ in another run."),
  "chrome-options": warning("Chrome's format selects exactly one option."),
  "chrome-secret": warning(({ env }: { env: string }) => `Chrome's format has no variables. Replace ${env} by hand.`),
  "chrome-selector": warning(({ selector }: { selector: string }) => `Chrome does not know the selector ${selector}, so its assertion is left out.`),

  // Steps that need no code.
  mailbox: skip("The mailbox is there in development only. The test receives its own email."),
  "other-site-tab": skip("This step opened another site in a new tab."),
  cancelled: skip("The dialog was cancelled, so nothing reached the server."),
  hover: skip("The test needs no pointer to reach what this revealed."),
  "part-of-choice": skip("The step that chooses in this live_select field does this too."),
  "closed-flash": skip("Closing a flash changes nothing in the app."),
  "ignored-click": skip("LiveView ignored this click, as the one before it had no reply yet."),
  "script-field": skip("A script made this field. Its value goes with the request that sends it."),
  "nothing-sent": skip("This step sent nothing to the server, and the test runs no scripts."),
  "left-unsent": skip("The page was left before this was sent to the server."),
  "not-sent-yet": skip("Nothing has sent this to the server yet."),
};

type Catalogue = typeof CATALOGUE;
type DataOf<Entry> = Entry extends { text: Text<infer Data> } ? Data : never;

/** Such as `{ kind: "duplicate-id", id: "row" }`. */
export type Diagnostic = {
  [Kind in keyof Catalogue]: { kind: Kind } & DataOf<Catalogue[Kind]>;
}[keyof Catalogue];

export function levelOf({ kind }: Diagnostic): Level {
  return CATALOGUE[kind].level;
}

export function isWarning(diagnostic: Diagnostic): boolean {
  return !["skip", "note"].includes(levelOf(diagnostic));
}

/** Whether the note is printed in the test, to explain a line that would look like a mistake. */
export function isPrintedNote({ kind }: Diagnostic): boolean {
  return kind === "fragile" || kind === "no-text" || kind === "empty-label";
}

/** False for diagnostics that apply only to a whole test, not to a replay or the inspector. */
export function isAboutStep({ kind }: Diagnostic): boolean {
  return kind !== "proves-nothing" && kind !== "retyped-field";
}

const CAUSED_BY_SCRIPTS: Diagnostic["kind"][] = [
  "script-event",
  "script-file",
  "script-token",
  "script-reload",
  "extra-script-event",
  "drawn-by-script",
];

/** Whether a test that runs the page's scripts would not have this problem. */
export function needsScripts({ kind }: Diagnostic): boolean {
  return CAUSED_BY_SCRIPTS.includes(kind);
}

/** Joins diagnostics into one text. A message's later lines are code to copy, and go last. */
export function messageFor(diagnostics: Diagnostic[], can: Capabilities): string {
  const texts = diagnostics.map((diagnostic) => {
    const text = CATALOGUE[diagnostic.kind].text as Text<Diagnostic>;
    return typeof text === "string" ? text : text(diagnostic, can);
  });
  const all = [...new Set(texts)].map((text) => text.split("\n"));
  const parts = partition(all, ({ length }) => length === 1).flat();
  const prose = parts.map(([first]) => first).join(" ");
  return [prose, ...parts.flatMap((each) => each.slice(1))].join("\n");
}
