import { queryAll, read, rootOf } from "../../selector/live-tree.ts";
import { OVERLAY_TAG } from "./geometry.ts";
import { Overlay } from "./overlay.ts";

export type QueryResult = { count: number; within?: "frame" | "shadow root" } | { error: string };

let matches:
  | { selector: string; overlay: Overlay; expiry: ReturnType<typeof setTimeout> }
  | undefined;

/** Highlights a selector's matches. The highlight goes after `ms`, unless this is called again. */
export function showMatches(
  selector: string,
  chosen: Element | undefined,
  ms: number,
): QueryResult {
  const isNew = selector !== matches?.selector;
  clearMatches();
  if (selector.trim() === "") return { count: 0 };
  // The chosen element's selectors are relative to its own frame or shadow root.
  const root = chosen?.isConnected ? rootOf(chosen) : document;
  let found: Element[];
  try {
    found = [...queryAll(root, selector)];
  } catch {
    return { error: whyInvalid(selector) };
  }
  found = found.filter((element) => element.localName !== OVERLAY_TAG);

  const overlay = new Overlay();
  overlay.show(found);
  matches = { selector, overlay, expiry: setTimeout(clearMatches, ms) };
  if (isNew && found.length === 1)
    Element.prototype.scrollIntoView.call(found[0], { block: "nearest" });
  const within =
    root === document
      ? undefined
      : read(root, "nodeType") !== Node.DOCUMENT_NODE
        ? "shadow root"
        : "frame";
  return { count: found.length, within };
}

function clearMatches(): void {
  clearTimeout(matches?.expiry);
  matches?.overlay.remove();
  matches = undefined;
}

/** Browsers only say that a selector is invalid, so name the usual causes. */
function whyInvalid(selector: string): string {
  const bare = selector.replace(/"[^"]*"|'[^']*'/g, '""').trim();
  const textTest = /:([\w-]*(contains|text))\(/.exec(bare)?.[1];
  const causes: [unknown, string][] = [
    [/^\.?\//.test(bare), "this looks like XPath"],
    [textTest, `browsers have no :${textTest}()`],
    [/^[>+~,]|[>+~,]$/.test(bare), "it needs something on both sides of each >, +, ~ or comma"],
    [/[#.]-?\d/.test(bare), 'an id or class cannot start with a digit here; write [id="1st"]'],
    [/\[[^\]"]*=\s*(\d|[^\]"]*[^\w\s\]"-])/.test(bare), "put the attribute's value in quotes"],
    [/:/.test(bare), "check each :pseudo-class, and write a colon in a name as \\:"],
  ];
  const cause = causes.find(([applies]) => applies)?.[1];
  return `Not a valid CSS selector${cause ? `: ${cause}` : ""}.`;
}
