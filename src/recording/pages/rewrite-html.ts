import { documentTreeWithLocations, parserOptions } from "../../html/parse.ts";
import {
  descendants,
  type Element,
  isComment,
  isTag,
  isText,
  parentElement,
} from "../../html/tree.ts";

export interface Rewriter {
  /** Receives and returns HTML source, in which character references are not decoded. */
  text(source: string, parent?: Element): string;
  attribute(element: Element, name: string, value: string): string;
}

interface Edit {
  start: number;
  end: number;
  text: string;
}

export function escapeHtml(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");
}

/** Edits text and attribute values in the source, so that broken markup stays as it was sent. */
export function rewriteHtml(html: string, rewriter: Rewriter): string {
  const edits: Edit[] = [];
  for (const node of descendants(documentTreeWithLocations(html))) {
    const location = parserOptions.treeAdapter.getNodeSourceCodeLocation(node);
    if (!location) continue;
    if (isText(node) || isComment(node)) {
      const source = html.slice(location.startOffset, location.endOffset);
      const text = rewriter.text(source, parentElement(node));
      if (text !== source)
        edits.push({ start: location.startOffset, end: location.endOffset, text });
    }
    if (!isTag(node)) continue;
    for (const [name, value] of Object.entries(node.attribs)) {
      const changed = rewriter.attribute(node, name, value);
      const at = location.attrs?.[name];
      if (changed === value || !at) continue;
      const text = `${name}="${escapeHtml(changed)}"`;
      edits.push({ start: at.startOffset, end: at.endOffset, text });
    }
  }
  return applyEdits(html, edits);
}

function applyEdits(source: string, edits: Edit[]): string {
  let result = "";
  let done = 0;
  for (const { start, end, text } of edits.sort((one, other) => one.start - other.start)) {
    // The parser repeats a misnested element, and merges text around a stray tag.
    if (start < done) continue;
    result += source.slice(done, start) + text;
    done = end;
  }
  return result + source.slice(done);
}
