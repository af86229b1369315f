import { foreignContent, html as spec } from "parse5";
import { wordSet } from "../word-set.ts";

/** SVG's lower-case element names that HTML does not also have. parse5 lists the camel-case ones. */
const SVG_ONLY = wordSet(`
  svg animate circle defs desc ellipse filter g line marker mask metadata mpath path pattern polygon
  polyline rect set stop switch symbol text tspan use view
`);
const MATHML = wordSet(`
  math annotation annotation-xml maction malignmark menclose merror mfenced mfrac mglyph mi
  mmultiscripts mn mo mover mpadded mphantom mprescripts mroot mrow ms mspace msqrt mstyle msub
  msubsup msup mtable mtd mtext mtr munder munderover semantics
`);

/**
 * The element that a fragment's context names, such as "tbody", "g" or "mrow". A name that HTML
 * also has needs its namespace before it: "svg title".
 */
export function contextElement(context: string): { name: string; namespace: spec.NS } {
  const words = context.toLowerCase().split(" ");
  const name = words.at(-1) ?? "";
  const [first = ""] = words;
  const adjusted = foreignContent.SVG_TAG_NAMES_ADJUSTMENT_MAP;
  if (SVG_ONLY.has(first) || adjusted.has(first))
    return { name: adjusted.get(name) ?? name, namespace: spec.NS.SVG };
  return { name, namespace: MATHML.has(first) ? spec.NS.MATHML : spec.NS.HTML };
}

/** The namespace of an element with this name, whose parent's namespace is `outer`. */
export function namespaceOf(name: string, outer = spec.NS.HTML): spec.NS {
  if (name === "svg") return spec.NS.SVG;
  return name === "math" ? spec.NS.MATHML : outer;
}
