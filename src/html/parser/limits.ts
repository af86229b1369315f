export const PAGE_LIMITS = { pageSize: 10 * 2 ** 20, pageDepth: 2000 };

export const OVER_PAGE_LIMIT = {
  pageSize: "a page is larger than the limit of 10 MB",
  pageDepth: "a page is nested deeper than the limit of 2,000 levels",
  pageGrowth: "a page leaves so many tags open that its elements multiply past the limit",
};

/** Returns `html`, or throws if it is over the size limit. */
export function withinPageSize(html: string): string {
  if (html.length > PAGE_LIMITS.pageSize) throw new RangeError(OVER_PAGE_LIMIT.pageSize);
  return html;
}

/**
 * Matches a comment, a simple tag, or any other `<` that may begin markup. No match contains a
 * second `<`, which keeps the scan linear.
 */
const MARKUP =
  /<!--[^<]*?-->|<(\/?)([a-z][\w:-]*)(?:[\s/](?:="[^"<]*"|='[^'<]*'|[^<>"']){0,999})?>|<[a-z!?/]/gi;
const VOID = /^(area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;
/** The parser adds elements of its own: a bare `<table><td>` opens four. */
const SAFE_DEPTH = PAGE_LIMITS.pageDepth / 4;

/**
 * A quick check before parsing: false means that the page is surely within the depth limit. A tag
 * with no matching end tag counts as still open.
 */
export function mayBeTooDeep(html: string): boolean {
  const open: string[] = [];
  for (const [markup, closes, tag = ""] of html.matchAll(MARKUP)) {
    const name = tag.toLowerCase();
    const isEmpty =
      VOID.test(name) ||
      markup.startsWith("<!--") ||
      (markup.endsWith("/>") && open.at(-1) === "svg");
    if (!closes && !isEmpty && open.push(name) > SAFE_DEPTH) return true;
    if (closes && open.at(-1) === name) open.pop();
  }
  return false;
}
