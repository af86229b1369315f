import { part, typeSelector } from "./parts/part.ts";
import { selfAndAncestors, type Tree } from "./tree.ts";

/** With more siblings than this, reading their types is too slow, so use `:nth-child`. */
const MAX_SIBLINGS = 300;

/** The element's position among its sibling elements, from 1. */
export function position<E>(tree: Tree<E>, element: E): number {
  let count = 1;
  for (let next = tree.previous(element); next; next = tree.previous(next)) count++;
  return count;
}

/** `li:nth-child(3)` */
export function nthChild<E>(tree: Tree<E>, element: E): string {
  return `${typeSelector(tree.name(element)) || "*"}:nth-child(${position(tree, element)})`;
}

/**
 * `li:nth-of-type(3)`, which survives new siblings of other types, or `li` if it is the only one.
 */
export function nthOfType<E>(tree: Tree<E>, element: E): string {
  const name = tree.name(element);
  const tag = typeSelector(name);
  const namespace = tree.namespace(element);
  const counts = { previous: 0, next: 0 };
  let read = 0;
  for (const side of ["previous", "next"] as const) {
    for (let other = tree[side](element); other; other = tree[side](other)) {
      if (++read > MAX_SIBLINGS) return nthChild(tree, element);
      const otherName = tree.name(other);
      if (otherName !== name && otherName.toLowerCase() !== name) continue;
      // `:nth-of-type` counts each namespace separately, but a type selector matches them all.
      if (tree.namespace(other) !== namespace) return nthChild(tree, element);
      counts[side]++;
    }
  }
  if (!tag) return nthChild(tree, element);
  return counts.previous + counts.next === 0 ? tag : `${tag}:nth-of-type(${counts.previous + 1})`;
}

/** The exact path from the top of the tree. */
export function fullPath<E>(tree: Tree<E>, element: E): string {
  const chain = selfAndAncestors(tree, element).reverse();
  const steps = chain.map((next) => nthChild(tree, next));
  const top = chain[0] ?? element;
  const tag = part("tag", typeSelector(tree.name(top)), []);

  if (tree.kind === "shadow") steps.unshift(":host");
  else if (tree.kind === "document") steps[0] = tree.find(tag).length === 1 ? tag.css : ":root";
  else if (alsoMatchesDeeper(tree, chain)) steps[0] += ":not(* > *)";
  return steps.join(" > ");
}

/** Whether the path also matches deeper down. It can in a fragment, which has no `:root`. */
function alsoMatchesDeeper<E>(tree: Tree<E>, chain: E[]): boolean {
  const tags = chain.map((next) => part("tag", typeSelector(tree.name(next)), [])).reverse();
  const isMatch = (other: E) => {
    let next: E | null | undefined = other;
    for (const tag of tags) {
      if (!next || !tree.matches(next, tag)) return false;
      next = tree.parent(next);
    }
    return !!next;
  };
  return !!tags[0] && Array.from(tree.find(tags[0])).some(isMatch);
}
