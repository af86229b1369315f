import { attributeSelector } from "../../selector/escape.ts";
import type { StepTarget } from "../format.ts";
import type { Selectors } from "./schema.ts";

const LONGEST = 2000;
const TAGS_BY_ROLE = new Map([
  ["link", "a"],
  ["button", "button"],
  ["textbox", "input"],
  ["checkbox", "input"],
  ["radio", "input"],
]);

/** Pass `withText: false` for a field: Chrome's "text" is then its value, perhaps a password. */
export function targetOf(alternatives: Selectors, withText: boolean): StepTarget {
  const chains = alternatives
    .map((each) => [each].flat().map(split))
    .filter((chain) => chain.every(({ text }) => text.length <= LONGEST));
  const css = chains.map((chain) => chain.map(asCss)).filter((chain) => chain.every(Boolean));
  const selectors = [...new Set(css.map((chain) => chain.join(" ")))].filter(Boolean);

  // An icon has no name, so Chrome's chain goes through the link or button around it.
  const parts = chains.flatMap((chain) => chain.toReversed());
  const aria = parts.filter(({ kind }) => kind === "aria").map(({ text }) => ariaOf(text));
  const named = aria.find(({ name }) => name);
  const shown = withText ? parts.find(({ kind }) => kind === "text")?.text : undefined;
  const tags = selectors.map((each) => /(?:^|[\s>])([a-z][a-z\d-]*)[^\s>]*$/.exec(each)?.[1]);
  const tag = TAGS_BY_ROLE.get(named?.role ?? "") ?? tags.find(Boolean) ?? "element";
  return { tag, name: (named?.name ?? shown ?? "").replace(/\s+/g, " ").trim(), selectors };
}

function split(selector: string): { kind: string; text: string } {
  const [, kind = "css", text = ""] =
    /^(?:(aria|text|xpath|pierce|css)\/)?(.*)$/s.exec(selector) ?? [];
  return { kind, text };
}

function ariaOf(text: string): { name: string; role?: string } {
  const attribute = (name: string) => new RegExp(`\\[${name}=(["'])(.*?)\\1\\]`).exec(text)?.[2];
  const bare = text.replace(/\[(name|role)=(["']).*?\2\]/g, "").trim();
  return { name: attribute("name") ?? bare, role: attribute("role") };
}

function asCss({ kind, text }: { kind: string; text: string }): string | undefined {
  if (kind === "xpath") return xpathAsCss(text);
  return kind === "css" || kind === "pierce" ? text.trim() : undefined;
}

/** Handles only the XPath that Chrome writes: from the root or an attribute, then by position. */
function xpathAsCss(xpath: string): string | undefined {
  const [anchor = "", name, value = ""] = /^\/\/\*\[@([\w-]+)="([^"]*)"\]/.exec(xpath) ?? [];
  const [before, ...levels] = xpath.slice(anchor.length).split("/");
  const parts = levels.map((level) => {
    const [, tag, position] = /^([a-z][a-z\d-]*)(?:\[(\d+)\])?$/.exec(level) ?? [];
    return tag && (position ? `${tag}:nth-of-type(${position})` : tag);
  });
  if (before || !parts.every(Boolean)) return undefined;
  return [...(name ? [attributeSelector(name, value)] : []), ...parts].join(" > ");
}
