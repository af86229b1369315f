import { withSteps } from "../recording/editing/edit.ts";
import type { Recording, Step } from "../recording/format.ts";
import { isLogin, isLoginPath } from "./accounts.ts";
import { ACCOUNT, PATH } from "./conventions.ts";
import { type AnalyzedStep, analyzeSteps } from "./steps.ts";
import { submission } from "./submissions.ts";

const pathOf = (url: string) => new URL(url).pathname;

/**
 * How many of the first steps do nothing but register and log in. It is 0 if no step follows them,
 * because the test is then about logging in.
 */
export function countLoginSteps(recording: Recording): number {
  const { steps } = recording;
  const count = steps.findIndex(logsIn) + 1;
  const [login, rest] = [steps.slice(0, count), steps.slice(count)];
  const opensTab = ({ effect }: Step) => effect.opened !== undefined;
  if (rest.length === 0 || (login.some(opensTab) && rest.some(opensTab))) return 0;
  return analyzeSteps({ ...recording, steps: login }).every(changesOnlyAccount) ? count : 0;
}

function changesOnlyAccount(step: AnalyzedStep): boolean {
  // A form at `/sessions` may book a training session.
  const mayLogIn = !submission(step) || isLogin(step);
  return changedPaths(step).every(
    (path) =>
      [ACCOUNT.logIn, ACCOUNT.setsPassword, PATH.mailbox].some((each) => each.test(path)) ||
      (ACCOUNT.session.test(path) && mayLogIn),
  );
}

/** The recording without its login steps. It starts logged in, on the page that they led to. */
export function startLoggedIn(recording: Recording): Recording {
  const count = countLoginSteps(recording);
  const { after } = recording.steps[count - 1]?.effect ?? {};
  if (!after) return recording;
  const hadTabs = recording.steps.slice(0, count).some(({ effect }) => effect.opened);
  const rest = recording.steps.slice(count).map((step) => (hadTabs ? inFirstTab(step) : step));

  const { url } = after;
  const requests = [{ kind: "document" as const, method: "GET", url, redirects: [], status: 200 }];
  const effect = { requests, events: [], dialogs: [], after };
  const landing: Step = { type: "visit", url, cause: "address", effect };
  const [next] = rest;
  const leavesAtOnce = next?.type === "visit" && next.cause === "address" && !next.disabled;
  return { ...withSteps(recording, leavesAtOnce ? rest : [landing, ...rest]), loggedIn: true };
}

/** A post to the login path that leaves it. A failed login or an emailed-link request does not. */
function logsIn({ effect: { requests, after }, disabled }: Step): boolean {
  const isPosted = requests.some(
    ({ method, url, params = [], status = 0 }) =>
      method === "POST" &&
      status < 400 &&
      isLoginPath(pathOf(url)) &&
      !params.some(([name]) => name === "_method"),
  );
  return isPosted && !disabled && !!after && !isLoginPath(pathOf(after.url));
}

/** Where the step may have changed data: what it posted to, and the LiveView that it acted on. */
function changedPaths(step: Step): string[] {
  const { requests, events } = step.effect;
  const posted = requests.filter(({ method }) => method !== "GET").map(({ url }) => url);
  const acted = step.type !== "visit" && events.some(({ kind }) => kind === "event");
  return [...posted, ...(acted ? [step.before.url] : [])].map(pathOf);
}

/** Moves a step to the first tab. Without the login, only the emailed link's tab is needed. */
function inFirstTab({ tab: _, ...step }: Step): Step {
  return step.type === "visit" && step.cause === "tab" ? { ...step, cause: "address" } : step;
}
