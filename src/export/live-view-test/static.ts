import type { TextOutcome } from "../assertions.ts";
import { assertion, call, type Expr, list, operator, string } from "../elixir/syntax.ts";
import type { Outcome } from "../evidence/outcomes.ts";
import type { Scene } from "../evidence/scenes.ts";

/** An assertion on the `conn` that holds a static page, if ConnTest can prove the outcome. */
export function connAssertion(scene: Scene, outcome: Outcome): Expr | undefined {
  return outcome.kind === "path" ? pathAssertion(outcome.path) : bodyAssertion(scene, outcome);
}

function pathAssertion(path: string): Expr {
  if (!path.includes("*"))
    return assertion("assert", operator("conn.request_path", "==", string(path)));
  const segments = path
    .split("/")
    .filter(Boolean)
    .map((part) => (part === "*" ? "_" : string(part)));
  return assertion("assert", call("match?", list(segments), "conn.path_info"));
}

/** ConnTest has only the escaped source to search. */
function bodyAssertion(
  { step }: Scene,
  { text, page, unlike, kind }: TextOutcome,
): Expr | undefined {
  const parts = text.split(/[&<>"']/).map((part) => part.trim());
  const plain = parts.reduce((one, other) => (other.length > one.length ? other : one));
  const present = kind === "appeared";
  if (plain.length < 3 || page.html?.includes(plain) !== present) return undefined;
  if (unlike && unlike.html?.includes(plain) === present) return undefined;
  const { status = 200 } = step.effect.requests.findLast((each) => each.kind === "document") ?? {};
  const body = call("html_response", "conn", String(status === 304 ? 200 : status));
  return assertion(present ? "assert" : "refute", operator(body, "=~", string(plain)));
}
