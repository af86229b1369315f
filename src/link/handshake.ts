// How the panel and the CLI prove to each other that they hold a project's key, without sending it.
// docs/privacy.md explains what each part guards against.

/** Where a project's link listens on 127.0.0.1, and the key that opens it. */
export interface Pairing {
  port: number;
  key: string;
}

/** Makes a proof valid for one connection only. Each side contributes a random part. */
export interface Challenge {
  /** From the CLI, new each time that it starts. */
  instance: string;
  /** From the panel, new for each connection. */
  nonce: string;
}

/** Not `localhost`, which another program could answer on the same port over IPv6. */
export const HOST = "127.0.0.1";
export const CHALLENGE_PATH = "/pipewright";
export const RANDOM_HEX = /^[\da-f]{32}$/;

const MAX_PORT = 65535;

export function randomHex(): string {
  return toHex(crypto.getRandomValues(new Uint8Array(16)));
}

/** The pairing code. It is one word, so that a double click selects it in a terminal. */
export function toCode({ port, key }: Pairing): string {
  return `pw_${port}_${key}`;
}

/** Finds a pairing code in pasted text, which may be the whole line that the CLI printed. */
export function fromCode(text: string): Pairing | undefined {
  const [, port, key] = /\bpw_([1-9]\d{0,4})_([\da-f]{32})\b/.exec(text) ?? [];
  return key && Number(port) <= MAX_PORT ? { port: Number(port), key } : undefined;
}

/** The side and the port are signed too, so a proof cannot be echoed or relayed from another port. */
export async function proofOf(
  side: "panel" | "command",
  { port, key }: Pairing,
  { instance, nonce }: Challenge,
): Promise<string> {
  const bytes = (text: string) => new TextEncoder().encode(text);
  const algorithm = { name: "HMAC", hash: "SHA-256" };
  const secret = await crypto.subtle.importKey("raw", bytes(key), algorithm, false, ["sign"]);
  const signed = bytes(JSON.stringify([side, port, instance, nonce]));
  return toHex(new Uint8Array(await crypto.subtle.sign(algorithm, secret, signed)));
}

function toHex(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, "0")).join("");
}
