import { matches, queryAll } from "../../html/query.ts";
import { attribute, type Element, rootOf } from "../../html/tree.ts";
import { type Payload, payloadOf } from "../../live/frame.ts";
import { closest } from "../../page/page.ts";
import { describeElement } from "../errors/explain.ts";

/** One `Phoenix.LiveView.JS` command, applied to one of its target elements. */
export interface Command {
  kind: string;
  args: Payload;
  /** The element whose attribute holds the command. */
  source: Element;
  target: Element;
}

const MAX_EXEC_DEPTH = 20;

/**
 * The commands of a binding such as `phx-click`. A plain event name is a push. Expands `JS.exec`.
 */
export function commandsOf(source: Element, binding: string, depth = 0): Command[] {
  const text = attribute(source, binding);
  if (!text) return [];
  const invalid = (what: string) =>
    new Error(`The ${binding} of ${describeElement(source)} ${what}.`);
  if (depth > MAX_EXEC_DEPTH) throw invalid("runs itself without end");
  const list = text.startsWith("[") ? parseList(text) : [["push", { event: text }]];
  if (!list) throw invalid("is not a list of JS commands");
  return list.flatMap(([kind, given]) => {
    const args = payloadOf(given);
    // The other commands only change how the page looks.
    if (!/^(push|navigate|patch|dispatch|exec)$/.test(String(kind))) return [];
    return targetsOf(source, args.to).flatMap((target) =>
      kind === "exec"
        ? commandsOf(target, String(args.attr), depth + 1)
        : [{ kind: String(kind), args, source, target }],
    );
  });
}

function parseList(text: string): unknown[][] | undefined {
  try {
    const list: unknown[] = JSON.parse(text);
    return list.every(Array.isArray) ? (list as unknown[][]) : undefined;
  } catch {
    return undefined;
  }
}

function targetsOf(source: Element, to: unknown): Element[] {
  const { closest: outer, inner } = payloadOf(to);
  if (typeof to === "string") return queryAll(rootOf(source), to);
  if (typeof inner === "string") return queryAll(source, inner);
  if (typeof outer !== "string") return [source];
  const found = closest(source, (element) => matches(element, outer));
  return found ? [found] : [];
}
