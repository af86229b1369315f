import { TOKEN } from "./placeholders.ts";
import { binaryEncodings, isDistinctive, spellings } from "./spellings.ts";

/** One way in which a secret may come back in a page, a URL or a request. */
export interface EchoPattern {
  pattern: RegExp;
  /** It cannot match a tag or a class by chance, so it is safe to apply to markup. */
  distinctive: boolean;
  replacement: string;
}

export function echoPatterns(value: string, placeholder: string): EchoPattern[] {
  const distinctive = isDistinctive(value);
  const variants = new Set([
    value,
    ...(distinctive ? reformatted(value) : []).filter(({ length }) => length >= 8),
  ]);
  const sources = [...variants].map((variant) => spellings(variant).source);
  const patterns = [
    { pattern: new RegExp(sources.join("|"), "gu"), distinctive, replacement: placeholder },
  ];
  if (value.length < 8) return patterns;
  // Mask Base64 and hex forms as tokens, since a test cannot substitute the secret into them.
  return [...patterns, { pattern: binaryEncodings(value), distinctive: true, replacement: TOKEN }];
}

/** Variants of a value: names collapse whitespace, traces drop it, and apps regroup card digits. */
function reformatted(value: string): string[] {
  const groups = /^[\d -]{12,23}$/.test(value) ? value.replace(/\D/g, "").match(/.{1,4}/g) : null;
  return [
    value.replace(/\s+/g, " ").trim(),
    value.replace(/\s/g, ""),
    value.normalize("NFC"),
    ...(groups ? ["", " ", "-"].map((separator) => groups.join(separator)) : []),
  ];
}
