import { isMasked, TOKEN } from "../../recording/secrets/placeholders.ts";
import { attributeSelector } from "../../selector/escape.ts";
import { looksRandom } from "../../selector/parts/stability.ts";
import type { RequestMessage } from "../evidence/messages.ts";
import { pathAndQuery } from "../evidence/pages.ts";
import { inField, type Reference, referencesInUrl } from "../evidence/references.ts";
import type { Scene } from "../evidence/scenes.ts";
import type { Values } from "../evidence/values.ts";
import { typeOf } from "../samples.ts";
import { select } from "../select.ts";
import { sampleFile } from "./files.ts";
import { numberLiteral } from "./literal.ts";
import { interpolated, type Part, type Script } from "./script.ts";
import { asKeywords, type Call, call, type Expr, list, map, string, struct } from "./syntax.ts";

/** Where values are written out, because no call takes them from the page. */
export interface Writing {
  script: Script;
  scene: Scene;
  /** Code for the current page's HTML in the test. */
  html(): Expr;
}

const LOST_TOKEN =
  "This step sends a one-time token that the test cannot find. Put a valid one in place of __TOKEN__.";

/** The variable for a created record's id. That of any other has had its warning. */
function idVariable(reference: Reference, { script, scene }: Omit<Writing, "html">) {
  const record = script.evidence.records.created(reference);
  const variable = record && script.ids.get(record)?.();
  if (record && !variable) {
    const name = record.kind.replaceAll("_", " ") || "record";
    script.verdicts.warn(
      scene,
      `The ${name} has another id in the test. Look it up, and use it in place of ${record.id}.`,
    );
  }
  return variable;
}

export function pathExpr(url: URL, writing: Omit<Writing, "html">): Expr {
  const path = pathAndQuery(url);
  if (path.includes(TOKEN)) writing.script.verdicts.warn(writing.scene, LOST_TOKEN);
  const references = referencesInUrl(path);
  const parts = path.split(/([/?&=])/).flatMap((piece): Part[] => {
    const variable =
      references[0]?.id === piece && idVariable(references.shift() as Reference, writing);
    if (variable) return [{ variable }];
    return writing.script
      .parts(piece)
      .map((part) =>
        typeof part === "string" ? part : { variable: `URI.encode_www_form(${part.variable})` },
      );
  });
  return interpolated(parts);
}

type Tree = Map<string, Tree | { name: string; value: unknown }>;

/** A form's params as the nested map that Plug makes of them. */
export function paramsExpr(values: Values, writing: Writing, keys?: "strings"): Expr {
  const root: Tree = new Map();
  for (const [name, value] of values) {
    const [, head = name, rest] = /^([^[]+)\[(.*)\]$/s.exec(name) ?? [];
    const path = rest === undefined ? [name] : [head, ...rest.split("][")];
    if (path.length > 1 && path.at(-1) === "") path.pop();
    let level = root;
    for (const key of path.slice(0, -1)) {
      if (!(level.get(key) instanceof Map)) level.set(key, new Map());
      level = level.get(key) as Tree;
    }
    level.set(path.at(-1) as string, { name, value });
  }
  const write = (tree: Tree): Expr => {
    const entries = [...tree].map(([key, node]): [string, Expr] => [
      key,
      node instanceof Map ? write(node) : valueExpr(node.name, node.value, writing),
    ]);
    // Plug reads `rows[][name]` as a list of maps.
    return entries.length === 1 && entries[0]?.[0] === ""
      ? list([entries[0][1]])
      : map(entries, keys);
  };
  return write(root);
}

/** The params as a call's last arguments, if there are any. */
export function paramsArgs(values: Values, writing: Writing): Expr[] {
  return values.size > 0 ? asKeywords(paramsExpr(values, writing)) : [];
}

/** An event's or a script's JSON. */
export function payloadExpr(values: Values, writing: Writing): Expr {
  return valueExpr("", Object.fromEntries(values), writing);
}

export function valueExpr(name: string, value: unknown, writing: Writing): Expr {
  const { script, scene } = writing;
  if (value === null || value === undefined) return "nil";
  if (Array.isArray(value)) return list(value.map((each) => valueExpr(name, each, writing)));
  if (typeof value === "object") {
    const entries = Object.entries(value);
    return map(
      entries.map(([key, each]) => [key, valueExpr(key, each, writing)]),
      "strings",
    );
  }
  const reference = inField(name, value);
  const id = reference && idVariable(reference, writing);
  if (id) return typeof value === "number" ? call("String.to_integer", id) : id;
  if (typeof value === "number") return numberLiteral(value);
  if (typeof value !== "string") return String(value);
  const isToken = value.includes(TOKEN);
  if (isToken || (isFleeting(value) && !script.evidence.wording.wasTyped(value))) {
    const field = `input${attributeSelector("name", name)}`;
    if (scene.page && select(scene.page.root, field)[0]?.attribs.value === value) {
      return script.helper("attribute", writing.html(), string(field), string("value"));
    }
    if (isToken) script.verdicts.warn(scene, LOST_TOKEN);
  }
  return uploadExpr(name, value, writing) ?? script.text(value);
}

/** A nonce or a time, which the server will put into the test's form afresh. */
function isFleeting(value: string): boolean {
  const isRandom = /^\S{16,}$/.test(value) && !isMasked(value) && looksRandom(value);
  return isRandom || /^\d{10,}$|^\d{4}-\d\d-\d\d/.test(value);
}

function uploadExpr(name: string, value: string, { script, scene }: Writing): Expr | undefined {
  const file = script.evidence.fileSent(scene, name, value);
  if (!file) return undefined;
  return struct("Plug.Upload", [
    ["path", sampleFile(file, script)],
    ["filename", string(file.name)],
    ["content_type", string(typeOf(file))],
  ]);
}

/** `post(conn, path, params)`, as ConnTest sends it. */
export function requestCall(conn: Expr, message: RequestMessage, writing: Writing): Call {
  const { method, url, values } = message;
  const params = method !== "GET" && values.size > 0 ? asKeywords(bodyExpr(message, writing)) : [];
  const path = pathExpr(url, writing);
  if (/^(GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS)$/.test(method))
    return call(method.toLowerCase(), conn, path, ...params);
  return call("dispatch", conn, "@endpoint", string(method), path, ...params);
}

export function bodyExpr({ method, values, recorded }: RequestMessage, writing: Writing): Expr {
  if (method === "GET") return map([]);
  return recorded?.body ? payloadExpr(values, writing) : paramsExpr(values, writing);
}

export type Redirects = { status: number }[] | "unknown";

/** The call that takes `conn` to the end of its redirects, if it has any. */
export function redirectCall(redirects: Redirects, script: Script): Call | undefined {
  if (redirects === "unknown" || redirects.length > 1) return script.helper("follow_redirects");
  return redirects[0] && call("get", call("redirected_to", "conn", ...statusArgs(redirects[0])));
}

/** Calls that expect a redirect take its status, unless it is 302. */
export function statusArgs({ status }: { status: number }): Expr[] {
  return status === 302 ? [] : [String(status)];
}
