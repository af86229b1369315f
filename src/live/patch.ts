import type { ChildNode } from "domhandler";
import { fragmentTree } from "../html/parse.ts";
import { attribute, type Element, hasAttribute, isTag, type ParentNode } from "../html/tree.ts";
import { COMPONENT_ID, markup } from "./markup.ts";
import { NOTHING_RENDERED, type Part, type Rendered } from "./merge.ts";
import { idOf, setChildren } from "./nodes.ts";
import { joinRows, mergeRows, STREAM_REF, type StreamChange } from "./stream.ts";

export const SESSION = "data-phx-session";

/** One view's nodes. Streams, appended rows and ignored elements carry over from each render to the next. */
export class Patcher {
  nodes: ChildNode[] = [];
  /** The components that are on the page. */
  componentIds = new Set<number>();
  #rendered = NOTHING_RENDERED;
  /** The elements with a `phx-update`, by id. */
  #kept = new Map<string, Element>();
  readonly #applied = new WeakSet<StreamChange>();
  readonly #seen = new WeakSet<Element>();

  /** `ignored` are the elements with `phx-update="ignore"` that the HTTP response held. */
  constructor(ignored: Element[]) {
    for (const element of ignored) this.#kept.set(idOf(element), element);
  }

  patch(rendered: Rendered): void {
    const changes: StreamChange[] = [];
    const claim = (change: StreamChange) => {
      if (this.#applied.has(change)) return false;
      this.#applied.add(change);
      changes.push(change);
      return true;
    };
    const parse = (part: Part) => fragmentTree(markup(part, rendered.components, claim));

    const root = parse(rendered.root ?? "");
    const kept = new Map<string, Element>();
    this.componentIds = new Set();
    const pending: ParentNode[] = [root];
    for (let parent = pending.pop(); parent; parent = pending.pop()) {
      const children = parent.children.map((child) => this.#refreshed(child, rendered, parse));
      setChildren(parent, children);
      for (const child of children) {
        if (isTag(child)) this.#carryOver(child, changes, kept);
        // A nested view patches its own content.
        if ("children" in child && !(isTag(child) && hasAttribute(child, SESSION))) {
          pending.push(child);
        }
      }
    }
    this.nodes = root.children;
    this.#kept = kept;
    this.#rendered = rendered;
  }

  /** Re-renders a changed component inside an old stream row, since the row is not sent again. */
  #refreshed(node: ChildNode, rendered: Rendered, parse: (part: Part) => ParentNode): ChildNode {
    if (!isTag(node) || !hasAttribute(node, COMPONENT_ID)) return node;
    const id = Number(attribute(node, COMPONENT_ID));
    this.componentIds.add(id);
    const component = rendered.components.get(id);
    const stale = this.#seen.has(node) && component !== this.#rendered.components.get(id);
    const current = (stale && component && parse(id).children.find(isTag)) || node;
    const stream = attribute(node, STREAM_REF);
    if (stream !== undefined) current.attribs[STREAM_REF] = stream;
    this.#seen.add(current);
    return current;
  }

  #carryOver(element: Element, changes: StreamChange[], kept: Map<string, Element>): void {
    const mode = attribute(element, "phx-update");
    const id = idOf(element);
    if (!id || !/^(stream|ignore|append|prepend)$/.test(mode ?? "")) return;
    const old = this.#kept.get(id);
    kept.set(id, element);
    if (mode === "stream") {
      const fresh = old === element ? [] : element.children;
      element.children = mergeRows(old?.children ?? [], fresh, changes);
    } else if (old && mode !== "ignore") {
      element.children = joinRows(old.children, element.children, mode === "prepend");
    } else if (old) {
      // The server updates only the `data-*` attributes of an ignored element.
      const isData = ([name]: [string, string]) => name.startsWith("data-");
      element.attribs = Object.assign(
        Object.create(null),
        Object.fromEntries(Object.entries(old.attribs).filter((entry) => !isData(entry))),
        Object.fromEntries(Object.entries(element.attribs).filter(isData)),
      );
      element.children = old.children;
    }
  }
}
