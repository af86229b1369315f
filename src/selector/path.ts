import { part, typeSelector } from "./parts/part.ts";
import { lineage, type Tree } from "./tree.ts";

/** In a longer list the types of all siblings take too long to read, and are all the same anyway. */
const MAX_SIBLINGS = 300;

/** The element's place among its parent's elements, from 1. */
export function position<E>(tree: Tree<E>, element: E): number {
  let count = 1;
  for (let next = tree.previous(element); next; next = tree.previous(next)) count++;
  return count;
}

/** `li:nth-child(3)` */
export function nthChild<E>(tree: Tree<E>, element: E): string {
  return `${typeSelector(tree.name(element)) || "*"}:nth-child(${position(tree, element)})`;
}

/** `li:nth-of-type(3)`, which siblings of other types do not disturb, or `li` if it is the only one. */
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
      // `:nth-of-type` counts each namespace apart, but a type selector matches them all.
      if (tree.namespace(other) !== namespace) return nthChild(tree, element);
      counts[side]++;
    }
  }
  if (!tag) return nthChild(tree, element);
  return counts.previous + counts.next === 0 ? tag : `${tag}:nth-of-type(${counts.previous + 1})`;
}

/** The exact path from the top of the tree. */
export function fullPath<E>(tree: Tree<E>, element: E): string {
  const line = lineage(tree, element).reverse();
  const steps = line.map((next) => nthChild(tree, next));
  const top = line[0] ?? element;
  const tag = part("tag", typeSelector(tree.name(top)), []);

  if (tree.kind === "shadow") steps.unshift(":host");
  else if (tree.kind === "document") steps[0] = tree.find(tag).length === 1 ? tag.css : ":root";
  else if (hasLookalike(tree, line)) steps[0] += ":not(* > *)";
  return steps.join(" > ");
}

/** A fragment has no `:root`, so the same steps may also fit further down. */
function hasLookalike<E>(tree: Tree<E>, line: E[]): boolean {
  const tags = line.map((next) => part("tag", typeSelector(tree.name(next)), [])).reverse();
  const fits = (other: E) => {
    let next: E | null | undefined = other;
    for (const tag of tags) {
      if (!next || !tree.matches(next, tag)) return false;
      next = tree.parent(next);
    }
    return !!next;
  };
  return !!tags[0] && Array.from(tree.find(tags[0])).some(fits);
}
