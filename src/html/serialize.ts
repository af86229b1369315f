import { isDocument } from "domhandler";
import { serialize, serializeOuter } from "parse5";
import { parserOptions } from "./parse.ts";
import type { AnyNode } from "./tree.ts";

export function outerHtml(node: AnyNode): string {
  return isDocument(node) ? serialize(node, parserOptions) : serializeOuter(node, parserOptions);
}
