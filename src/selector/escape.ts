const hex = (character: string) => `\\${character.charCodeAt(0).toString(16)} `;

/** A quoted CSS string. Picks the quote that needs no backslash, since Floki misreads those. */
export function cssString(value: string): string {
  if (/^[ !#-[\]-~]*$/.test(value)) return `"${value}"`;
  const quote = value.includes('"') && !value.includes("'") ? "'" : '"';
  const escaped = value.replace(/["'\\]|[^ -~\x80-\uffff]/g, (character) => {
    if (character === quote || character === "\\") return `\\${character}`;
    return character === '"' || character === "'" ? character : hex(character);
  });
  return quote + escaped + quote;
}

/** A CSS identifier, as `CSS.escape` writes it. */
export function cssIdentifier(name: string): string {
  if (isPlainIdentifier(name)) return name;
  if (name === "-") return "\\-";
  return name
    .replace(/[^\w\u0080-\uffff-]/g, (character) => {
      if (character === "\0") return "\ufffd";
      return /[ -~]/.test(character) ? `\\${character}` : hex(character);
    })
    .replace(/(?<=^-?)\d/, hex);
}

/** Whether the name can follow `#` or `.` without escapes, in every engine. */
export function isPlainIdentifier(name: string): boolean {
  return /^[a-zA-Z_][\w-]*$/.test(name);
}

/** CSS cannot express a NUL or a lone surrogate, and other control characters are unreadable. */
export function isPrintable(text: string): boolean {
  return !/[^ -~]/.test(text) || !/[^ -~\xa0-\ud7ff\ue000-\u{10ffff}]/u.test(text);
}

export function attributeSelector(name: string, value: string, operator = "="): string {
  return `[${cssIdentifier(name)}${operator}${cssString(value)}]`;
}

/** `#id`, or `[id="…"]` where that would need escapes. */
export function idSelector(id: string): string {
  return isPlainIdentifier(id) ? `#${id}` : attributeSelector("id", id);
}

/** `.name`, or `[class~="…"]` where that would need escapes. */
export function classSelector(name: string): string {
  return isPlainIdentifier(name) ? `.${name}` : attributeSelector("class", name, "~=");
}
