import { type Payload, payloadOf } from "./frame.ts";

/** An event that a LiveView page pushed, or a navigation. Joins and diffs are not included. */
export type SocketEvent = PushedEvent | Navigation;

interface PushedEvent {
  kind: "event";
  type: string;
  event: string;
  value?: unknown;
  params?: [string, string][];
  field?: string;
  view?: string;
  component?: number;
}

export interface Navigation {
  kind: "patch" | "navigate" | "redirect";
  url: string;
  by: "client" | "server";
  /** The server pushed it unprompted, not in reply to an event. */
  late?: true;
}

const ORDERS = { live_patch: "patch", live_redirect: "navigate", redirect: "redirect" } as const;

/** The client's mark on a field that has not been touched: `_unused_a`, `a[_unused_b][]`. */
export const UNUSED = /(^|\[)_unused_[^[\]]*\]?(\[\])?$/;

/** Reads the payload of an `event` push. `view` is the id of a nested view. */
export function pushedEvent(payload: Payload, view: string | undefined): SocketEvent | undefined {
  const { type, event, value, cid } = payload;
  if (typeof type !== "string" || typeof event !== "string") return undefined;
  return {
    kind: "event",
    event,
    ...(type === "form" ? formDetails(payload) : { type, ...(value !== undefined && { value }) }),
    ...(view !== undefined && { view }),
    ...(typeof cid === "number" && { component: cid }),
  };
}

function formDetails({ value, meta }: Payload) {
  const fields = new URLSearchParams(typeof value === "string" ? value : "");
  // Early releases of LiveView 1.0 send the target among the fields.
  const target = payloadOf(meta)._target ?? fields.get("_target");
  const params = [...fields].filter(([name]) => name !== "_target" && !UNUSED.test(name));
  if (typeof target !== "string") return { type: "submit", params };
  return { type: "change", params, ...(target !== "undefined" && { field: target }) };
}

/** The navigation that a server response asks for, if any. */
export function orderedNavigation(
  response: Payload,
  base: string | undefined,
): (Navigation & { flash?: string; replace: boolean }) | undefined {
  for (const [key, kind] of Object.entries(ORDERS).reverse()) {
    const { to, flash, kind: history } = payloadOf(response[key]);
    const url = absoluteUrl(to, base);
    if (url === undefined) continue;
    const replace = history === "replace";
    return { kind, url, by: "server", replace, ...(typeof flash === "string" && { flash }) };
  }
  return undefined;
}

export function absoluteUrl(url: unknown, base: string | undefined): string | undefined {
  return typeof url === "string" && URL.canParse(url, base) ? new URL(url, base).href : undefined;
}
