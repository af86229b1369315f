import { parse, parseFragment } from "parse5";
import { adapter } from "parse5-htmlparser2-tree-adapter";
import type { Document } from "./tree.ts";

// Tests run no scripts, so the content of <noscript> is markup to them.
const options = { treeAdapter: adapter, scriptingEnabled: false };

export function documentTree(html: string): Document {
  return parse(html, options);
}

export function fragmentTree(html: string): Document {
  return parseFragment(html, options);
}
