import { Document } from "domhandler";
import { serialize } from "parse5";
import { adapter } from "parse5-htmlparser2-tree-adapter";

export function htmlOf(view) {
  return serialize(new Document(view.nodes()), { treeAdapter: adapter });
}
