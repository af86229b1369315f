import type { ChildNode } from "domhandler";
import {
  attribute,
  descendants,
  type Element,
  hasAttribute,
  isTag,
  type ParentNode,
} from "../html/tree.ts";
import { isPayload } from "./frame.ts";
import { dropComponents, mergeDiff, NOTHING_RENDERED, type Rendered } from "./merge.ts";
import { idOf, setChildren } from "./nodes.ts";
import { Patcher, SESSION } from "./patch.ts";

/** Bounds the memory of a view that keeps changing but whose nodes are never read. */
const MAX_BACKLOG = 200;

/** What one LiveView has rendered. Diffs merge at once; HTML is made only when it is asked for. */
export class View {
  #rendered = NOTHING_RENDERED;
  /** Renders that have not been applied to the nodes yet. */
  #backlog: Rendered[] = [];
  /** Whether the nodes depend on earlier renders, and not on the last alone. */
  #hasHistory = false;
  readonly #patcher: Patcher;

  /** `container` is the view's element in the HTTP response, if available. */
  constructor(container?: Element) {
    const elements = container ? [...descendants(container)].filter(isTag) : [];
    this.#patcher = new Patcher(
      elements.filter((one) => attribute(one, "phx-update") === "ignore"),
    );
  }

  /** Returns whether the markup may have changed. Throws if the diff cannot be applied. */
  merge(diff: unknown): boolean {
    if (!isPayload(diff)) throw new Error("the diff is not an object");
    const before = this.#rendered;
    this.#rendered = mergeDiff(before, diff);
    if (this.#rendered.root === before.root && diff.c === undefined) return false;

    this.#hasHistory ||= mentionsUpdateMode(diff);
    if (!this.#hasHistory) this.#backlog = [];
    this.#backlog.push(this.#rendered);
    if (this.#backlog.length > MAX_BACKLOG) this.nodes();
    return true;
  }

  /** Forgets the components that the server has destroyed. */
  dropComponents(ids: unknown[]): void {
    this.#rendered = dropComponents(this.#rendered, ids);
  }

  /** The components that the server still holds although they have left the page. */
  unusedComponents(): number[] {
    this.nodes();
    return [...this.#rendered.components.keys()].filter(
      (id) => !this.#patcher.componentIds.has(id),
    );
  }

  /** The container's children. Throws if the merged diffs cannot be rendered. */
  nodes(): ChildNode[] {
    for (const rendered of this.#backlog.splice(0)) this.#patcher.patch(rendered);
    return this.#patcher.nodes;
  }
}

/** Fills a container with its view's nodes, and likewise each nested one that `find` knows. */
export function fillContainer(container: Element, find: (id: string) => View | undefined): void {
  const filled = new Set<View>();
  const pending = [container];
  for (let element = pending.pop(); element; element = pending.pop()) {
    const view = find(idOf(element));
    if (!view) continue;
    if (filled.has(view)) throw new Error(`two LiveViews have the id ${idOf(element)}`);
    filled.add(view);
    setChildren(element, view.nodes());
    for (const nested of nestedContainers(element)) pending.push(nested);
  }
}

/** The containers of the views directly inside a view or a document. */
export function nestedContainers(container: ParentNode): Element[] {
  const found: Element[] = [];
  const pending = container.children.toReversed();
  for (let node = pending.pop(); node; node = pending.pop()) {
    if (isTag(node) && hasAttribute(node, SESSION)) found.push(node);
    else if ("children" in node)
      for (const child of node.children.toReversed()) pending.push(child);
  }
  return found;
}

function mentionsUpdateMode(value: unknown): boolean {
  if (typeof value === "string") return value.includes("phx-update");
  return (
    typeof value === "object" && value !== null && Object.values(value).some(mentionsUpdateMode)
  );
}
