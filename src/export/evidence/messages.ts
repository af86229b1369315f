import type { LiveEvent, Request, Step } from "../../recording/format.ts";
import { TOKEN } from "../../recording/placeholders.ts";
import { pathAndQuery } from "./pages.ts";

/** Params by their full name, as Plug reads them: the last value wins, and `name[]` is a list. */
export type Values = Map<string, unknown>;

/** One thing that a browser or a test sends to the server. */
export type Message = RequestMessage | EventMessage | (Sent & { kind: "patch"; url: URL });

interface Sent {
  /** The answer was another page. */
  leaves?: boolean;
}

export interface RequestMessage extends Sent {
  kind: "request";
  /** In capitals, after any `_method` override. */
  method: string;
  url: URL;
  /** The query of a GET; otherwise the body. */
  values: Values;
  recorded?: Request;
}

export interface EventMessage extends Sent {
  kind: "event";
  type: string;
  event: string;
  values: Values;
  field?: string;
  view?: string;
  component?: number;
}

const PLUMBING = /^(_csrf_token|_method|_target|_utf8)$|(^|\[)_unused_/;

export function decode(pairs: Iterable<[string, string]>): Values {
  const values: Values = new Map();
  for (const [name, text] of pairs) {
    if (PLUMBING.test(name) || name === "") continue;
    const value = text.replace(/\r\n?/g, "\n");
    const known = values.get(name);
    if (!name.endsWith("[]")) values.set(name, value);
    else if (Array.isArray(known)) known.push(value);
    else values.set(name, [value]);
    // A hidden `tags=` stands in for an empty list, and gives way to `tags[]=a`.
    if (name.includes("[")) values.delete(name.slice(0, name.lastIndexOf("[")));
  }
  return values;
}

export function withoutPlumbing(values: Values): Values {
  return new Map([...values].filter(([name]) => !PLUMBING.test(name)));
}

/** The names whose values differ, or that one side lacks. Any token equals any other. */
export function differences(one: Values, other: Values): string[] {
  return [...new Set([...one.keys(), ...other.keys()])].filter((name) => {
    const pair = [one.get(name), other.get(name)];
    if (pair.includes(TOKEN) && !pair.includes(undefined)) return false;
    return JSON.stringify(pair[0]) !== JSON.stringify(pair[1]);
  });
}

export function request(method: string, url: URL, pairs: [string, string][] = []): RequestMessage {
  const wire = method.toUpperCase();
  const override = wire === "POST" && pairs.findLast(([name]) => name === "_method")?.[1];
  const values = decode(wire === "GET" ? [...url.searchParams, ...pairs] : pairs);
  return { kind: "request", method: (override || wire).toUpperCase(), url, values };
}

/** Whether two messages go to the same handler, whatever values they carry. */
export function sameHandler(one: Message, other: Message): boolean {
  return handlerOf(one) === handlerOf(other);
}

function handlerOf(message: Message): string {
  if (message.kind === "event") {
    return JSON.stringify([message.type, message.event, message.view, message.component]);
  }
  if (message.kind === "patch") return `patch ${pathAndQuery(message.url)}`;
  const { method, url } = message;
  return `${method} ${url.origin}${method === "GET" ? url.pathname : pathAndQuery(url)}`;
}

export function isFetch(message: Message): boolean {
  return message.kind === "request" && message.recorded?.kind === "fetch";
}

export function isGet(message: Message | undefined): message is RequestMessage & { method: "GET" } {
  return message?.kind === "request" && message.method === "GET";
}

export function isEvent(message: Message | undefined, type: string): message is EventMessage {
  return message?.kind === "event" && message.type === type;
}

/** What the browser sent because of a step, in order, without what the server told it to do. */
export function sentBy(step: Step, onLivePage: boolean): Message[] {
  const early: Message[] = [];
  const late: Message[] = [];
  const followed = new Set<string>();
  const loads =
    step.effect.requests.some(({ kind }) => kind === "document") &&
    !(onLivePage && step.type !== "visit" && lateMoveOf(step));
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
      early.push(event.kind === "patch" ? { kind: "patch", url } : request("GET", url));
    }
    const cause = early.at(-1);
    if (event.kind === "patch" || !cause) continue;
    followed.add(pathAndQuery(url));
    arrived = true;
    cause.leaves = true;
  }

  const requests = step.effect.requests
    .map(requestMessage)
    .filter((each) => !(isGet(each) && followed.has(pathAndQuery(each.url))));
  return [...early, ...requests, ...late];
}

/** A patch, navigation or redirect that the server ordered on its own, some time after the step. */
export function lateMoveOf({ effect }: Step) {
  return effect.events.flatMap((each) => (each.kind !== "event" && each.late ? [each] : [])).at(-1);
}

/** The navigations and redirects that came as an answer to the step. */
export function movesOf({ effect }: Step) {
  return effect.events.flatMap((each) =>
    each.kind === "event" || each.kind === "patch" || each.late ? [] : [each],
  );
}

function eventMessage(event: Extract<LiveEvent, { kind: "event" }>): EventMessage {
  const { params, value, ...rest } = event;
  return { ...rest, values: params ? decode(params) : valuesOf(value) };
}

function requestMessage(recorded: Request): Message {
  const message = request(recorded.method, new URL(recorded.url), recorded.params);
  const values = recorded.body ? valuesOf(parseJson(recorded.body)) : message.values;
  values.delete("_csrf_token");
  const leaves = recorded.kind === "document" && !recorded.download && recorded.status !== 204;
  return { ...message, values, recorded, leaves };
}

export function valuesOf(payload: unknown): Values {
  if (Array.isArray(payload)) return new Map([["_json", payload]]);
  return new Map(payload && typeof payload === "object" ? Object.entries(payload) : []);
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
