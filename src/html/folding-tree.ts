import type { AnyNode, Document, ParentNode } from "./tree.ts";

/** A node's properties that lead to nodes other than its ancestors. */
const LINKS = ["children", "prev", "next"] as const;

/**
 * A tree that can free most of its memory. After `fold`, it holds only the nodes passed to `keep`
 * and their ancestors. Reading a kept node's children or siblings reparses the rest around them, so
 * kept nodes keep their identity. References to any other node are stale after a fold.
 */
export class FoldingTree {
  /** Each with its index among its parent's children. A parent comes before its children. */
  readonly #kept = new Map<ParentNode, number>();

  /** `parse` gives a new tree that is equal to `root`. */
  constructor(
    root: Document,
    private readonly parse: () => Document,
  ) {
    this.#kept.set(root, 0);
  }

  keep(node: ParentNode): void {
    if (this.#kept.has(node) || !node.parent) return;
    this.keep(node.parent);
    const index = (node.parent.children as AnyNode[]).indexOf(node);
    if (index < 0) throw new Error("This node was not kept when its tree was folded.");
    this.#kept.set(node, index);
  }

  fold(): void {
    for (const node of this.#kept.keys()) {
      for (const link of LINKS) {
        const get = () => {
          this.#unfold();
          return node[link];
        };
        Object.defineProperty(node, link, { get });
      }
    }
  }

  /** Reparses the tree, and puts each kept node in place of its counterpart. */
  #unfold(): void {
    for (const [node, index] of this.#kept) {
      const siblings = node.parent?.children ?? [this.parse()];
      const twin = siblings[index] as ParentNode;
      for (const link of LINKS)
        Object.defineProperty(node, link, { value: twin[link], writable: true });
      siblings[index] = node;
      for (const child of node.children) child.parent = node;
      if (node.prev) node.prev.next = node;
      if (node.next) node.next.prev = node;
    }
  }
}
