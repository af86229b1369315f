const HOVER = /(?<!\\):hover\b/g;

/** A CSS rule that shows or hides something on `:hover`. */
export interface HoverRule {
  /** The rule's selector. */
  hovered: string;
  /** The same selector as if nothing were hovered. */
  atRest: string;
  shows: boolean;
}

const cache = new WeakMap<CSSStyleSheet, { count: number; rules: HoverRule[] }>();

/** The page's rules in which `:hover` decides what can be seen. Each sheet is read once. */
export function hoverRules(): HoverRule[] {
  return [...document.styleSheets].flatMap((sheet) => {
    try {
      const count = sheet.cssRules.length;
      if (cache.get(sheet)?.count !== count)
        cache.set(sheet, { count, rules: [...rulesIn(sheet.cssRules)] });
      return cache.get(sheet)?.rules ?? [];
    } catch {
      // A sheet from another origin cannot be read.
      return [];
    }
  });
}

export function isShownByHover(element: Element, rules: HoverRule[]): boolean {
  const matches = (selector: string) => Element.prototype.matches.call(element, selector);
  return rules.some(
    ({ hovered, atRest, shows }) => matches(hovered) === shows && matches(atRest) !== shows,
  );
}

function* rulesIn(list: CSSRuleList, outer = ""): Generator<HoverRule> {
  for (const rule of list) {
    const { selectorText, style, cssRules } = rule as Partial<CSSStyleRule>;
    const selector =
      (outer ? selectorText?.replace(/(?<!\\)&/g, () => `:is(${outer})`) : selectorText) ?? outer;
    const shows = style && selector.includes(":hover") ? showsOrHides(style) : undefined;
    if (shows !== undefined && CSS.supports(`selector(:is(${selector}))`)) {
      yield {
        hovered: `:is(${selector})`,
        atRest: `:is(${selector.replace(HOVER, ":not(*)")})`,
        shows,
      };
    }
    if (cssRules?.length) yield* rulesIn(cssRules, selector);
  }
}

/** True if the style shows its element, false if it hides it, and otherwise undefined. */
function showsOrHides(style: CSSStyleDeclaration): boolean | undefined {
  const value = style.display || style.visibility || style.pointerEvents;
  if (value) return value !== "none" && value !== "hidden";
  return style.maxHeight ? style.maxHeight !== "0px" : undefined;
}
