/** A JavaScript string literal, with invisible characters escaped. */
export function quoted(text: string): string {
  const inner = escaped(text);
  if (!text.includes('"') || text.includes("'")) return `"${inner}"`;
  return `'${inner.replace(/\\./g, (pair) => (pair === '\\"' ? '"' : pair))}'`;
}

export function escaped(text: string): string {
  return JSON.stringify(text)
    .slice(1, -1)
    .replace(
      /[\p{Cf}\p{Cc}\p{Zl}\p{Zp}\u00a0]/gu,
      (character) => `\\u{${character.codePointAt(0)?.toString(16)}}`,
    );
}
