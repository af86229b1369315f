import type { Part } from "./parts/part.ts";
import type { Tree } from "./tree.ts";

const ELEMENT = 1;
const DOCUMENT = 9;

/**
 * Reads a DOM property through the node's prototype, because a form's fields and a document's named
 * images can shadow properties such as `parentNode`. It works for nodes of any frame.
 */
export function read<N extends Node, K extends keyof N>(node: N, key: K): N[K] {
  return Reflect.get(Object.getPrototypeOf(node), key, node);
}

export function rootOf(element: Element): ParentNode {
  return read(element, "getRootNode").call(element) as ParentNode;
}

export function queryAll(scope: ParentNode, selector: string): NodeListOf<Element> {
  return read(scope, "querySelectorAll").call(scope, selector);
}

/** A quicker `read` for loops over thousands of siblings. */
function reader<K extends keyof Element>(base: Element, key: K): (element: Element) => Element[K] {
  const getter = Object.getOwnPropertyDescriptor(base, key)?.get;
  return getter ? (element) => getter.call(element) : (element) => read(element, key);
}

/** `Element.prototype` of the element's own frame, which bypasses a custom element's overrides. */
function basePrototype(member: Element): Element {
  let next = Object.getPrototypeOf(member);
  while (next && !Object.hasOwn(next, "getAttributeNS")) next = Object.getPrototypeOf(next);
  return next ?? member;
}

/** A `Tree` caches nothing about the page, so one for each root can be reused. */
const trees = new WeakMap<Node, Tree<Element>>();

/** The document, shadow root or detached tree that holds `member`. */
export function liveTree(member: Element): Tree<Element> {
  if (typeof member !== "object" || !member || read(member, "nodeType") !== ELEMENT) {
    throw new TypeError(`Expected a DOM element, but got ${String(member)}.`);
  }
  const root = rootOf(member);
  let tree = trees.get(root);
  if (!tree) {
    tree = treeOf(root, basePrototype(member));
    trees.set(root, tree);
  }
  return tree;
}

function treeOf(root: ParentNode, base: Element): Tree<Element> {
  const type = read(root, "nodeType");
  // The root of a detached tree is an element, and `querySelectorAll` on it leaves it out.
  const top = type === ELEMENT ? (root as Element) : undefined;
  const isShadow = !top && "host" in root;
  const { matches, closest, getAttributeNS, getAttributeNames } = base;
  const { querySelector: firstInElement, querySelectorAll: allInElement } = base;
  const firstInRoot = read(root, "querySelector");
  const allInRoot = read(root, "querySelectorAll");
  const parent = reader(base, "parentElement");
  return {
    kind: type === DOCUMENT ? "document" : isShadow ? "shadow" : "fragment",
    parent,
    firstChild: reader(base, "firstElementChild"),
    previous: reader(base, "previousElementSibling"),
    next: reader(base, "nextElementSibling"),
    name: reader(base, "localName"),
    namespace: reader(base, "namespaceURI"),
    attribute: (element, name) => getAttributeNS.call(element, null, name) ?? undefined,
    attributeNames: (element) => getAttributeNames.call(element),
    size: () => (collection(root, "*") ?? allInRoot.call(root, "*")).length,
    find(part, scope, enough) {
      const found =
        firstFew(base, scope ?? root, part, enough) ??
        (scope ? allInElement : allInRoot).call(scope ?? root, part.css);
      return !scope && top && matches.call(top, part.css) ? [top, ...found] : found;
    },
    first({ css }, scope) {
      if (!scope && top && matches.call(top, css)) return top;
      return (scope ? firstInElement : firstInRoot).call(scope ?? root, css) ?? undefined;
    },
    matches: (element, { css }) => matches.call(element, css),
    isInside(element, { css }) {
      const above = parent(element);
      return above !== null && closest.call(above, css) !== null;
    },
  };
}

/** Undefined in a fragment, which has no live collections. */
function collection(scope: ParentNode, tag: string): HTMLCollectionOf<Element> | undefined {
  return read(scope as Element, "getElementsByTagName")?.call(scope, tag);
}

/** How many elements with a part's tag are checked to see whether the part is common. */
const SAMPLE = 64;

/**
 * Returns `enough` matches if they are among the first elements with the part's tag. This is a
 * shortcut: `querySelectorAll` cannot stop early, which is slow in a table with thousands of rows.
 */
function firstFew(
  base: Element,
  scope: ParentNode,
  part: Part,
  enough?: number,
): Element[] | undefined {
  const isOftenCommon =
    part.kind === "tag" ||
    (part.kind === "landmark" ? part.conditions.length > 0 : !!part.conditions[0]?.operator);
  if (!enough || !part.tag || !isOftenCommon) return undefined;
  const tagged = collection(scope, part.tag);
  if (!tagged?.item(SAMPLE)) return undefined;
  const found: Element[] = [];
  for (let index = 0; index - found.length <= SAMPLE - enough; index++) {
    const element = tagged.item(index) as Element;
    if (base.matches.call(element, part.css) && found.push(element) === enough) return found;
  }
  return undefined;
}
