export const PAGE_LIMITS = { pageSize: 10 * 2 ** 20, pageDepth: 2000 };

export const OVER_PAGE_LIMIT = {
  pageSize: "a page is larger than the limit of 10 MB",
  pageDepth: "a page is nested deeper than the limit of 2,000 levels",
  pageGrowth: "a page leaves so many tags open that its elements multiply past the limit",
};

/** Gives the text back, unless it is too long for a page. */
export function withinPageSize(html: string): string {
  if (html.length > PAGE_LIMITS.pageSize) throw new RangeError(OVER_PAGE_LIMIT.pageSize);
  return html;
}

/** A comment, a plain tag, or else any `<` that may begin markup. None spans another `<`. */
const MARKUP =
  /<!--[^<]*?-->|<(\/?)([a-z][\w:-]*)(?:[\s/](?:="[^"<]*"|='[^'<]*'|[^<>"']){0,999})?>|<[a-z!?/]/gi;
const VOID = /^(area|base|br|col|embed|hr|img|input|link|meta|source|track|wbr)$/;
/** The parser adds elements of its own: a bare `<table><td>` opens four. */
const SHALLOW = PAGE_LIMITS.pageDepth / 4;

/**
 * Whether only parsing can tell that a page is within the limits. This scan is many times quicker.
 * What it cannot match with an end tag counts as open for good.
 */
export function mayBeTooDeep(html: string): boolean {
  const open: string[] = [];
  for (const [markup, closes, tag = ""] of html.matchAll(MARKUP)) {
    const name = tag.toLowerCase();
    const isEmpty =
      VOID.test(name) ||
      markup.startsWith("<!--") ||
      (markup.endsWith("/>") && open.at(-1) === "svg");
    if (!closes && !isEmpty && open.push(name) > SHALLOW) return true;
    if (closes && open.at(-1) === name) open.pop();
  }
  return false;
}
