import type { Request } from "../../recording/format.ts";
import type { Claim } from "../assertions/checks.ts";
import type { TextOutcome } from "../assertions/text.ts";
import { numberLiteral } from "../elixir/literal.ts";
import type { Script } from "../elixir/script.ts";
import { assertion, call, type Expr, list, operator, string } from "../elixir/syntax.ts";
import { lastLoadOf } from "../evidence/effects.ts";
import type { Outcome } from "../evidence/outcomes.ts";
import type { TestPage } from "../evidence/pages.ts";
import type { Scene } from "../evidence/scenes.ts";
import { perQuestion } from "../memo.ts";

/** Without a view, the claim is about the static page in `conn`. */
export function claimAssertion(
  view: Expr | undefined,
  { selector, text, count }: Claim,
  script: Script,
  body = "conn.resp_body",
): Expr {
  const args = [string(selector), ...(text ? [string(text)] : [])];
  if (view && !count)
    return assertion(count === 0 ? "refute" : "assert", call("has_element?", view, ...args));
  const html = view ? call("render", view) : body;
  const found = script.helper("count", html, string(selector), string(text ?? ""));
  return assertion(
    "assert",
    operator(found, count === undefined ? ">" : "==", numberLiteral(count ?? 0)),
  );
}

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

function bodyAssertion({ step }: Scene, outcome: TextOutcome): Expr | undefined {
  const source = sourceOf(outcome);
  if (!source) return undefined;

  const body = call("html_response", "conn", statusOf(lastLoadOf(step)));
  const name = outcome.kind === "appeared" ? "assert" : "refute";
  return assertion(name, operator(body, "=~", string(source)));
}

const ENTITIES: Record<string, string> = {
  "&": "&amp;",
  "<": "&lt;",
  ">": "&gt;",
  '"': "&quot;",
  "'": "&#39;",
};

/** The outcome's text as it stands in the response, for a library that searches the source. */
export function sourceOf({ text, page, unlike, kind }: TextOutcome): string | undefined {
  const escaped = text.replace(/[&<>"']/g, (character) => ENTITIES[character] as string);
  const parts = text.split(/[&<>"']/).map((part) => part.trim());
  const longest = parts.reduce((one, other) => (other.length > one.length ? other : one));
  const present = kind === "appeared";
  const proves = (source: string) =>
    source.length >= 3 &&
    holdsSource(page, source) === present &&
    (!unlike || holdsSource(unlike, source) !== present);
  return [escaped, text, longest].find(proves);
}

const holdsSource = perQuestion(({ html }: TestPage, source: string) => html?.includes(source));

/** The browser's cache may have answered. The test's requests never are. */
export function statusOf(recorded?: Request): string {
  const status = recorded?.status ?? 200;
  return String(status === 304 ? 200 : status);
}
