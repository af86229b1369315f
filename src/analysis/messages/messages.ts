import type { Element } from "../../html/tree.ts";
import type { Request } from "../../recording/step-parts.ts";
import { pathAndQuery } from "../pages/test-page.ts";
import { decode, differences, type Values } from "./values.ts";

/** One thing that a browser or a test sends to the server. */
export type Message = RequestMessage | EventMessage | (Sent & { kind: "patch"; url: URL });

interface Sent {
  /** The answer was another page. */
  leavesPage?: boolean;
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
  /** The names of a form's own `phx-value-*`, which only LiveView's older clients send as fields. */
  implied?: string[];
  /** Set if this message replaces all of a live_select field's events for one search or choice. */
  liveSelect?: LiveSelectAct;
  field?: string;
  view?: string;
  component?: number;
}

export interface LiveSelectAct {
  /** The component's `data-field`. */
  field: string;
  type?: string;
  /** An option's label, and the hidden input that then holds its value. */
  choose?: string;
  input?: Element;
  /** Set if the message's own event, such as "clear", changes the value. */
  pushes?: boolean;
}

export function request(method: string, url: URL, pairs: [string, string][] = []): RequestMessage {
  const wire = method.toUpperCase();
  const override = wire === "POST" && pairs.findLast(([name]) => name === "_method")?.[1];
  const values = decode(wire === "GET" ? [...url.searchParams, ...pairs] : pairs);
  return { kind: "request", method: (override || wire).toUpperCase(), url, values };
}

export function valuesIn(message: Message | undefined): Values {
  return message && "values" in message ? message.values : new Map();
}

/** Whether two messages go to the same handler, whatever values they carry. */
export function sameHandler(one: Message, other: Message): boolean {
  return handlerOf(one) === handlerOf(other);
}

function handlerOf(message: Message): string {
  if (message.kind === "event")
    return JSON.stringify([message.type, message.event, message.view, message.component]);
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

/** The params whose values differ. Ignores the blank `value` sent for a button or list item. */
export function differingParams(simulated: Message, recorded: Message): string[] {
  if (simulated.kind === "patch" || recorded.kind === "patch") return [];
  return differences(simulated.values, recorded.values).filter((name) => {
    const isImplied = simulated.kind === "event" && simulated.implied?.includes(name);
    if (isImplied && !recorded.values.has(name)) return false;
    const isBlank = ["", 0].includes(recorded.values.get(name) as string);
    const added = name === "value" && isBlank && !simulated.values.has(name);
    return !(added && recorded.kind === "event" && recorded.type === "click");
  });
}

/** Whether the recorded messages begin with the simulated ones. */
export function messagesMatch(simulated: Message[], recorded: Message[]): boolean {
  return simulated.every((one, index) => {
    const other = recorded[index];
    return !!other && sameHandler(one, other) && differingParams(one, other).length === 0;
  });
}

export function anyLeavesPage(messages: Message[]): boolean {
  return messages.some(({ leavesPage }) => leavesPage);
}
