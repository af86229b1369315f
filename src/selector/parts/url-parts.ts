import { isPrintable } from "../escape.ts";
import { type Condition, type Part, part } from "./part.ts";
import { isNumberedId, isRecordSegment, isStableHref } from "./stability.ts";

const MAX_URL = 200;
const OTHER_SITE = /^(https?:)?\/\/(?!localhost|127\.|\[|[^/]*\.(localhost|test)\b)/;

/** The stable parts of an `href`, `action` or `src`. */
export function urlParts(tag: string, name: string, url: string): Part[] {
  if (url === "" || !isPrintable(url) || /^(data|blob|javascript):/i.test(url)) return [];
  const kind = name === "src" ? "attribute" : url === "#" ? "landmark" : "href";
  const whole = [{ name, value: url }];
  const isShort = url.length <= MAX_URL;
  if (isShort && isStableHref(url)) return [part(kind, tag, whole)];

  const parts: Part[] = [];
  const around = withoutRecordIds(name, url);
  if (around.length > 0) parts.push(part("attribute", tag, around));
  // Numbers in links to headings, footnotes and other sites are not ids from the app's database.
  const isInPage = url.startsWith("#") && (isNumberedId(url) || /^#\d+\W+[a-z]/i.test(url));
  if (isShort && (isInPage || OTHER_SITE.test(url)) && !/token|signature|__SECRET/i.test(url)) {
    parts.push(part(kind, tag, whole, true));
  }
  return parts;
}

/** Matches a URL without its record ids: `/products/4/edit` by `^="/products/"` and `$="/edit"`. */
function withoutRecordIds(name: string, url: string): Condition[] {
  const [path = "", rest] = url.split(/[?#]/);
  if (path === "" || path.length > MAX_URL) return [];
  if (isStableHref(path)) return [{ name, operator: "^=", value: url.slice(0, path.length + 1) }];

  const segments = path.split("/");
  const first = segments.findIndex(isRecordSegment);
  const slug = /^([a-z]+-)+(?=\d+$)/.exec(segments[first] ?? "")?.[0] ?? "";
  const start = [...segments.slice(0, first), slug].join("/");
  const end = segments.slice(segments.findLastIndex(isRecordSegment) + 1).join("/");
  const conditions: Condition[] = [];
  if (start.length > 1) conditions.push({ name, operator: "^=", value: start });
  if (end && rest === undefined) conditions.push({ name, operator: "$=", value: `/${end}` });
  return conditions;
}
