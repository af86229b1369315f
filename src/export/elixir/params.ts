import { isMarker } from "../../analysis/existing/markers.ts";
import { type Message, type RequestMessage, valuesIn } from "../../analysis/messages/messages.ts";
import { differences, type Values } from "../../analysis/messages/values.ts";
import { select } from "../../analysis/pages/select.ts";
import { pathAndQuery, type TestPage } from "../../analysis/pages/test-page.ts";
import type { AnalyzedStep } from "../../analysis/steps.ts";
import { type RecordedFile, sampleFor } from "../../analysis/uploads.ts";
import { isMasked, TOKEN } from "../../recording/secrets/placeholders.ts";
import { attributeSelector } from "../../selector/escape.ts";
import { looksRandom } from "../../selector/parts/stability.ts";
import { numberLiteral } from "./syntax/literal.ts";
import {
  asKeywords,
  type Call,
  call,
  type Expr,
  list,
  map,
  string,
  struct,
} from "./syntax/nodes.ts";
import type { ElixirTest } from "./test.ts";

/** The context for writing a recorded value as code. */
export interface CodeContext {
  test: ElixirTest;
  step: AnalyzedStep;
  /** Code for the current page's HTML in the test. */
  html(): Expr;
}

/** The messages that a step has yet to send, and the page that the test is on. */
export interface SendContext extends CodeContext {
  page?: TestPage;
  messages: Message[];
  /** The first of `messages`. */
  message: Message;
}

/** Calls to pipe the test's subject through, and how many of the messages they send. */
export interface MessageCalls {
  calls: Call[];
  count: number;
}

/**
 * The values to pass to a form: those that differ from its defaults, those of the `edited` fields,
 * and an empty list for a list field that was cleared.
 */
export function valuesToGive(
  { message, edited }: { message: Message; edited: Set<string | undefined> },
  defaults: Values,
): Values {
  const sent = valuesIn(message);
  const differing = new Set(differences(defaults, sent));
  const given = new Map([...sent].filter(([name]) => differing.has(name) || edited.has(name)));
  for (const name of differing) if (name.endsWith("[]") && !sent.has(name)) given.set(name, []);
  return given;
}

export function pathExpr(url: URL, { test, step }: CodeContext): Expr {
  const path = pathAndQuery(url);
  if (path.includes(TOKEN)) test.planContext.report(step, { kind: "lost-token" });
  return test.path(test.planContext.ids.inUrl(path, step));
}

type Tree = Map<string, Tree | { name: string; value: unknown }>;

/** A form's params as the nested map that Plug makes of them. */
export function paramsExpr(values: Values, context: CodeContext, keys?: "strings"): Expr {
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
      node instanceof Map ? write(node) : valueExpr(node.name, node.value, context),
    ]);
    // Plug reads `rows[][name]` as a list of maps.
    return entries.length === 1 && entries[0]?.[0] === ""
      ? list([entries[0][1]])
      : map(entries, keys);
  };
  return write(root);
}

/** The params as a call's last arguments, if there are any. */
export function paramsArgs(values: Values, context: CodeContext): Expr[] {
  return values.size > 0 ? asKeywords(paramsExpr(values, context)) : [];
}

/** A flat map: names such as `post[title]` are not nested. */
export function flatParams(pairs: [string, unknown][], context: CodeContext, keys?: "strings") {
  return map(
    pairs.map(([name, value]) => [name, valueExpr(name, value, context)]),
    keys,
  );
}

/** The JSON payload of an event or a fetch. */
export function payloadExpr(values: Values, context: CodeContext): Expr {
  return valueExpr("", Object.fromEntries(values), context);
}

export function valueExpr(name: string, value: unknown, context: CodeContext): Expr {
  const { test, step } = context;
  if (value === null || value === undefined) return "nil";
  if (Array.isArray(value)) return list(value.map((each) => valueExpr(name, each, context)));
  if (typeof value === "object") return flatParams(Object.entries(value), context, "strings");
  const marked = test.analysis.existing.markValue(name, value, step);
  // A form's params become strings when sent, but an event's payload keeps its types.
  const isTyped = typeof value === "number" || name.includes("[") || /\D/.test(`${value}`);
  if (marked) return isTyped && isMarker(marked) ? marked : string(marked);
  const placeholder = test.planContext.ids.inField(name, value, step);
  const id = placeholder && test.interpolated(placeholder);
  if (id) return typeof value === "number" ? call("String.to_integer", id) : id;
  if (typeof value === "number") return numberLiteral(value);
  if (typeof value !== "string") return String(value);
  const isToken = value.includes(TOKEN);
  if (isToken || (isFleeting(value) && !test.analysis.stableText.wasTyped(value))) {
    const field = `input${attributeSelector("name", name)}`;
    if (step.page && select(step.page.root, field)[0]?.attribs.value === value) {
      return call("attribute", context.html(), string(field), string("value"));
    }
    if (isToken) test.planContext.report(step, { kind: "lost-token" });
  }
  return uploadExpr(name, value, context) ?? test.text(value);
}

/** Whether the value looks like a nonce or a time, which will differ in the test's form. */
function isFleeting(value: string): boolean {
  const isRandom = /^\S{16,}$/.test(value) && !isMasked(value) && looksRandom(value);
  return isRandom || /^\d{10,}$|^\d{4}-\d\d-\d\d/.test(value);
}

function uploadExpr(name: string, value: string, { test, step }: CodeContext): Expr | undefined {
  const file = test.analysis.fileSent(step, name, value);
  if (!file) return undefined;
  return struct("Plug.Upload", [
    ["path", sampleFile(file)],
    ["filename", string(file.name)],
    ["content_type", string(sampleFor(file).type)],
  ]);
}

/** The path of a temporary file that stands for the recorded one. */
export function sampleFile(file: RecordedFile): Expr {
  const safe = file.name.replace(/[/\\\0]/g, "_").replace(/^\.{0,2}$/, "file");
  return call("sample_file", string(safe), sampleContent(file));
}

export function sampleContent(file: RecordedFile): Expr {
  const { image, padding, size } = sampleFor(file);
  if (image) return call(`sample_${image.format}`, numberLiteral(size));
  return call("String.duplicate", string(padding), numberLiteral(size));
}

/** `post(path, params)`, as ConnTest sends it for a piped `conn`. */
export function requestStage(message: RequestMessage, context: CodeContext): Call {
  const { method, url, values } = message;
  const params = method !== "GET" && values.size > 0 ? asKeywords(bodyExpr(message, context)) : [];
  const path = pathExpr(url, context);
  if (/^(GET|POST|PUT|PATCH|DELETE|HEAD|OPTIONS)$/.test(method))
    return call(method.toLowerCase(), path, ...params);
  return call("dispatch", "@endpoint", string(method), path, ...params);
}

export function bodyExpr({ method, values, recorded }: RequestMessage, context: CodeContext): Expr {
  if (method === "GET") return map([]);
  return recorded?.body ? payloadExpr(values, context) : paramsExpr(values, context);
}

export type Redirects = { status: number }[] | "unknown";

/** The call that follows all of `conn`'s redirects, if it has any. */
export function redirectCall(redirects: Redirects): Call | undefined {
  if (redirects === "unknown" || redirects.length > 1) return call("follow_redirects");
  return redirects[0] && call("get", call("redirected_to", "conn", ...statusArgs(redirects[0])));
}

/** The status argument for a call that expects a redirect. 302 is the default. */
export function statusArgs({ status }: { status: number }): Expr[] {
  return status === 302 ? [] : [String(status)];
}
