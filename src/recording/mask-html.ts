import { parse } from "parse5";
import { adapter } from "parse5-htmlparser2-tree-adapter";
import { descendants, type Element, isComment, isTag, isText } from "../html/tree.ts";
import { TOKEN } from "./placeholders.ts";
import { isDistinctive, isSecretName, isToken, spellings } from "./sensitive.ts";
import type { Vault } from "./vault.ts";

/** Attributes that hold the page's structure, not what someone typed. */
const STRUCTURAL = new Set([
  "id",
  "class",
  "type",
  "name",
  "for",
  "role",
  "method",
  "autocomplete",
]);
const CHOICES = new Set(["checkbox", "radio", "submit", "button"]);

interface Edit {
  start: number;
  end: number;
  text: string;
}

/** Replaces secrets and tokens in place, so that broken markup stays as the server sent it. */
export function maskHtml(html: string, vault: Vault): string {
  const options = { treeAdapter: adapter, scriptingEnabled: false, sourceCodeLocationInfo: true };
  const edits: Edit[] = [];
  const tokens = new Set<string>();

  for (const node of descendants(parse(html, options))) {
    const place = node.sourceCodeLocation;
    if (!place) continue;
    if (isText(node) || isComment(node)) {
      const source = html.slice(place.startOffset, place.endOffset);
      const text = vault.maskText(source);
      if (text !== source) edits.push({ start: place.startOffset, end: place.endOffset, text });
    }
    if (!isTag(node)) continue;
    for (const [name, value] of Object.entries(node.attribs)) {
      const masked = maskAttribute(node, name, value, vault);
      const at = adapter.getNodeSourceCodeLocation(node)?.attrs?.[name];
      if (masked === value || !at) continue;
      if (masked === TOKEN) tokens.add(value);
      const text = `${name}="${masked.replaceAll("&", "&amp;").replaceAll('"', "&quot;")}"`;
      edits.push({ start: at.startOffset, end: at.endOffset, text });
    }
  }

  // Scripts repeat the tokens, and the parser drops some markup, so search the source as well.
  let masked = vault.maskText(applyEdits(html, edits), true);
  for (const token of tokens) {
    if (isDistinctive(token) && masked.includes(token.slice(0, 6))) {
      masked = masked.replace(spellings(token.slice(0, 500)), TOKEN);
    }
  }
  return masked;
}

function maskAttribute(element: Element, name: string, value: string, vault: Vault): string {
  if (STRUCTURAL.has(name) || value === "") return value;
  const { name: field = "", type = "", autocomplete = "" } = element.attribs;
  if (name === "value" && element.name === "input" && !CHOICES.has(type)) {
    const secret = type.toLowerCase() === "password" || isSecretName(autocomplete);
    return field || secret ? vault.maskField(field, value, secret) : vault.maskText(value);
  }
  if (isToken(name === "content" ? field : name, value)) return TOKEN;
  return name === "href" || name === "action" ? vault.maskUrl(value) : vault.maskText(value);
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
