import { withoutFragment } from "../../page/url.ts";
import type { LiveEvent, Step } from "../../recording/format.ts";
import { finalUrl } from "../../recording/journal/entries.ts";
import type { Request } from "../../recording/step-parts.ts";
import { pathAndQuery, type TestPage } from "../pages/test-page.ts";
import { type EventMessage, isGet, type Message, request } from "./messages.ts";
import { decode, parseJson, valuesOfJson, withoutClientData } from "./values.ts";

/** The messages that a step sent, in order, without the navigations that the server ordered. */
export function sentBy(step: Step, onLivePage: boolean): Message[] {
  const early: Message[] = [];
  const late: Message[] = [];
  const followed = new Set<string>();
  const loads =
    !!firstLoadOf(step) && !(onLivePage && step.type !== "visit" && lateNavigationOf(step));
  let arrived = loads && (step.type === "visit" || !onLivePage);

  for (const event of step.effect.events) {
    if (event.kind === "event") {
      (arrived || (loads && event.type === "hook") ? late : early).push(eventMessage(event));
      continue;
    }
    const url = new URL(event.url);
    if (event.late) {
      followed.add(pathAndQuery(url));
      continue;
    }
    if (event.by === "client" && !arrived) {
      // After a refused patch to another LiveView, the browser navigates. Keep only the navigation.
      const last = early.at(-1);
      if (event.kind === "navigate" && last?.kind === "patch" && last.url.href === url.href)
        early.pop();
      early.push(event.kind === "patch" ? { kind: "patch", url } : request("GET", url));
    }
    const cause = early.at(-1);
    if (event.kind === "patch" || !cause) continue;
    followed.add(pathAndQuery(url));
    arrived = true;
    cause.leavesPage = true;
  }

  const requests = step.effect.requests
    .map(requestMessage)
    .filter((each) => !(isGet(each) && followed.has(pathAndQuery(each.url))));
  return [...early, ...requests, ...late];
}

function eventMessage(event: Extract<LiveEvent, { kind: "event" }>): EventMessage {
  const { kind, type, field, view, component, params, value } = event;
  const values = params ? decode(params) : valuesOfJson(withoutClientData(value));
  return { kind, type, event: event.event, values, field, view, component };
}

function requestMessage(recorded: Request): Message {
  const message = request(recorded.method, new URL(recorded.url), recorded.params);
  const values = recorded.body ? valuesOfJson(parseJson(recorded.body)) : message.values;
  values.delete("_csrf_token");
  return { ...message, values, recorded, leavesPage: bringsPage(recorded) };
}

/** A patch, navigation or redirect that the server started by itself, some time after the step. */
export function lateNavigationOf({ effect }: Step) {
  return effect.events.flatMap((each) => (each.kind !== "event" && each.late ? [each] : [])).at(-1);
}

/** The navigations and redirects that came as an answer to the step. */
export function navigationsOf({ effect }: Step) {
  return effect.events.flatMap((each) =>
    each.kind === "event" || each.kind === "patch" || each.late ? [] : [each],
  );
}

/** Whether the answer to a request replaced the page. A file and a 204 do not. */
export function bringsPage({ kind, download, status }: Request): boolean {
  return kind === "document" && !download && status !== 204;
}

/** Whether the browser stayed on its page. A fetch that is shown as a new page is a navigation. */
export function isInBackground(step: Step & { page?: TestPage }, message: Message): boolean {
  const recorded = message.kind === "request" ? message.recorded : undefined;
  if (recorded?.kind !== "fetch") return recorded?.status === 204;
  return !!step.page?.live || recorded !== fetchedPageOf(step);
}

/** The request for a page that Turbo, htmx or similar fetched and showed, changing the URL. */
function fetchedPageOf(step: Step): Request | undefined {
  const { after, requests } = step.effect;
  if (step.type === "visit" || !after) return undefined;
  if (withoutFragment(after.url) === withoutFragment(step.before.url)) return undefined;
  const pages = requests.filter(
    ({ kind, contentType = "html" }) => kind === "fetch" && contentType.includes("html"),
  );
  const { pathname } = new URL(after.url);
  return (
    pages.findLast((each) => new URL(finalUrl(each)).pathname === pathname) ??
    pages.findLast(({ contentType }) => contentType)
  );
}

const isLoad = ({ kind }: Request) => kind === "document";

export function firstLoadOf({ effect }: Step): Request | undefined {
  return effect.requests.find(isLoad);
}

export function lastLoadOf({ effect }: Step): Request | undefined {
  return effect.requests.findLast(isLoad);
}

/** Whether the browser itself loaded a new page. */
export function loadsPage(step: Step): boolean {
  const load = lastLoadOf(step);
  return !!load?.status && !load.scripted && bringsPage(load) && !downloadOf(step);
}

export function wasRedirected({ effect }: Step): boolean {
  return effect.requests.some(({ redirects }) => redirects.length > 0);
}

export function wasPatched({ effect }: Step): boolean {
  return effect.events.some(({ kind }) => kind === "patch");
}

/** Whether a LiveView answered the step with a navigation or a redirect. */
export function wasNavigatedByServer(step: Step): boolean {
  return navigationsOf(step).some(({ by }) => by === "server");
}

/** The name of the file that the step saved. */
export function downloadOf({ effect }: Step): string | undefined {
  return effect.requests.find(({ download }) => download)?.download;
}

/** LiveView handles this event itself, so the app never sees it. */
export function clearsFlash(event: { kind: string; event?: string }): boolean {
  return event.event === "lv:clear-flash";
}
