export type Payload = Record<string, unknown>;

/** One message of the Phoenix channel protocol, version 2. */
export interface Frame {
  joinRef: string | null;
  ref: string | null;
  topic: string;
  event: string;
  payload: Payload;
}

/** Undefined for text that is not a channel message. */
export function parseFrame(text: string): Frame | undefined {
  let parts: unknown;
  try {
    parts = JSON.parse(text);
  } catch {
    return undefined;
  }
  if (!Array.isArray(parts) || parts.length !== 5) return undefined;
  const [joinRef, ref, topic, event, payload] = parts;
  if (!isRef(joinRef) || !isRef(ref) || !isPayload(payload)) return undefined;
  if (typeof topic !== "string" || typeof event !== "string") return undefined;
  return { joinRef, ref, topic, event, payload };
}

/** What a reply holds. A push from the server is read as a reply of `{ [event]: payload }`. */
export function responseOf({ event, payload }: Frame): Payload {
  return event === "phx_reply" ? payloadOf(payload.response) : { [event]: payload };
}

export function isPayload(value: unknown): value is Payload {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

/** The value if it is an object, else an empty one. */
export function payloadOf(value: unknown): Payload {
  return isPayload(value) ? value : {};
}

function isRef(value: unknown): value is string | null {
  return value === null || typeof value === "string";
}
