import { textContent } from "../../html/text.ts";
import { type AnyNode, ancestors, type Element, elementsIn, rootOf } from "../../html/tree.ts";
import { escapeHtml, rewriteHtml } from "../pages/rewrite-html.ts";
import type { SecretMasker } from "./masker.ts";
import { hasSecretLabel, isSecretName } from "./names.ts";
import { isMasked, TOKEN } from "./placeholders.ts";
import { isDistinctive, spellings } from "./spellings.ts";
import { isToken, tokensIn } from "./tokens.ts";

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
const NOT_TYPED = new Set(["checkbox", "radio", "submit", "button", "reset", "image", "file"]);
/** Each token costs a scan of the whole page, and a page may have a signed URL in every row. */
const MOST_SEARCHED_TOKENS = 100;

/** `keys` are further tokens that the caller has found in the source. */
export function maskHtml(html: string, masker: SecretMasker, keys: string[] = []): string {
  // A token recognised by its name in one place may appear elsewhere without that name.
  const tokens = new Set(keys);
  const labels = new Labels();

  const maskField = (field: Element, value: string): string => {
    const { name = "" } = field.attribs;
    const isSecret = takesSecret(field, labels, masker.customNames);
    return name || isSecret ? masker.maskField(name, value, isSecret) : masker.maskText(value);
  };
  const maskAttribute = (element: Element, name: string, value: string): string => {
    // Register password fields: autofill, or typing during a pause, fills them unobserved.
    if (name === "name" && typeOf(element.attribs) === "password") masker.addField(value, "");
    if (STRUCTURAL.has(name) || value === "") return value;
    if (name === "value" && isTextField(element)) return maskField(element, value);
    if (isToken(name === "content" ? (element.attribs.name ?? "") : name, value)) return TOKEN;
    return name === "href" || name === "action" ? masker.maskUrl(value) : masker.maskText(value);
  };

  const rewritten = rewriteHtml(html, {
    text(source, parent) {
      if (parent?.name !== "textarea" || !takesSecret(parent, labels, masker.customNames))
        return masker.maskText(source);
      const value = textContent(parent);
      const masked = maskField(parent, value);
      return masked === value ? source : escapeHtml(masked);
    },
    attribute(element, name, value) {
      const masked = maskAttribute(element, name, value);
      if (masked === TOKEN && value !== TOKEN) tokens.add(value);
      return masked;
    },
  });
  for (const token of tokensIn(html)) if (!masker.drafts.isPlainInput(token)) tokens.add(token);

  // The parser drops some markup, so search the source as well.
  let masked = masker.maskText(rewritten, true);
  const searched = [...tokens].filter((token) => isDistinctive(token) && !isMasked(token));
  for (const token of searched.slice(0, Math.max(MOST_SEARCHED_TOKENS, keys.length))) {
    const before = masked;
    masked = withoutToken(masked, token);
    if (masked !== before) masker.addToken(token);
  }
  return masked;
}

function withoutToken(html: string, token: string): string {
  // A two-factor key is often shown in groups of four.
  const grouped = /^[A-Z2-7]{16,}$/i.test(token) ? token.replace(/.{4}(?!$)/g, "$& ") : token;
  const text = grouped === token ? html : html.replaceAll(grouped, TOKEN);
  const unescapedPart = /[a-z\d]{4,}/i.exec(token)?.[0] ?? "";
  return text.includes(unescapedPart) ? text.replace(spellings(token), TOKEN) : text;
}

function isTextField({ name, attribs }: Element): boolean {
  return name === "textarea" || (name === "input" && !NOT_TYPED.has(typeOf(attribs)));
}

function typeOf({ type = "text" }: Element["attribs"]): string {
  return type.toLowerCase();
}

function takesSecret(field: Element, labels: Labels, customNames: string[]): boolean {
  const { attribs } = field;
  const { autocomplete = "", name = "", id = "" } = attribs;
  if (typeOf(attribs) === "password" || isSecretName(autocomplete)) return true;
  if (typeOf(attribs) === "hidden") return false;
  const label = labels.of(field) ?? attribs["aria-label"] ?? attribs.placeholder ?? "";
  return hasSecretLabel([name, id, label], customNames);
}

/** Finds the label of each field of one page, reading the page only once. */
class Labels {
  #byId?: Map<string | undefined, Element>;
  #texts = new Map<Element, string>();

  of(field: Element): string | undefined {
    this.#byId ??= new Map(
      elementsIn(rootOf(field), isLabel).map((label) => [label.attribs.for, label]),
    );
    const { id } = field.attribs;
    const label = (id && this.#byId.get(id)) || ancestors(field).find(isLabel);
    if (!label) return undefined;
    const text = this.#texts.get(label) ?? ownText(label).trim();
    this.#texts.set(label, text);
    return text;
  }
}

function isLabel({ name }: Element): boolean {
  return name === "label";
}

/** A label's text without that of a textarea inside it. */
function ownText(node: AnyNode): string {
  if (!("children" in node)) return textContent(node);
  return "name" in node && node.name === "textarea" ? "" : node.children.map(ownText).join("");
}
