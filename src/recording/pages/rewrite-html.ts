import { documentTreeWithPlaces, parserOptions } from "../../html/parse.ts";
import {
  descendants,
  type Element,
  isComment,
  isTag,
  isText,
  parentElement,
} from "../../html/tree.ts";

export interface Rewriter {
  /** Takes and gives source, with its character references. */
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

/** Changes text and attribute values in place, so that broken markup stays as it was sent. */
export function rewriteHtml(html: string, rewriter: Rewriter): string {
  const edits: Edit[] = [];
  for (const node of descendants(documentTreeWithPlaces(html))) {
    const place = parserOptions.treeAdapter.getNodeSourceCodeLocation(node);
    if (!place) continue;
    if (isText(node) || isComment(node)) {
      const source = html.slice(place.startOffset, place.endOffset);
      const text = rewriter.text(source, parentElement(node));
      if (text !== source) edits.push({ start: place.startOffset, end: place.endOffset, text });
    }
    if (!isTag(node)) continue;
    for (const [name, value] of Object.entries(node.attribs)) {
      const changed = rewriter.attribute(node, name, value);
      const at = place.attrs?.[name];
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
