import type { Element } from "../../html/tree.ts";
import { rewriteHtml } from "../pages/rewrite-html.ts";
import type { SecretMasker } from "./masker.ts";
import { TOKEN } from "./placeholders.ts";
import { isDistinctive, isSecretName, isToken, spellings } from "./rules.ts";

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

export function maskHtml(html: string, masker: SecretMasker): string {
  const tokens = new Set<string>();
  const rewritten = rewriteHtml(html, {
    text: (source) => masker.maskText(source),
    attribute(element, name, value) {
      const masked = maskAttribute(element, name, value, masker);
      if (masked === TOKEN && value !== TOKEN) tokens.add(value);
      return masked;
    },
  });

  // Scripts repeat the tokens, and the parser drops some markup, so search the source as well.
  let masked = masker.maskText(rewritten, true);
  for (const token of tokens) {
    if (isDistinctive(token) && masked.includes(token.slice(0, 6))) {
      masked = masked.replace(spellings(token), TOKEN);
    }
  }
  return masked;
}

function maskAttribute(
  element: Element,
  name: string,
  value: string,
  masker: SecretMasker,
): string {
  if (STRUCTURAL.has(name) || value === "") return value;
  const { name: field = "", type = "", autocomplete = "" } = element.attribs;
  if (name === "value" && element.name === "input" && !CHOICES.has(type)) {
    const secret = type.toLowerCase() === "password" || isSecretName(autocomplete);
    return field || secret ? masker.maskField(field, value, secret) : masker.maskText(value);
  }
  if (isToken(name === "content" ? field : name, value)) return TOKEN;
  return name === "href" || name === "action" ? masker.maskUrl(value) : masker.maskText(value);
}
