const hex = (character: string) => `\\${character.charCodeAt(0).toString(16)} `;

/** A quoted CSS string. Picks the quote that needs no backslash, since Floki misreads those. */
export function cssString(value: string): string {
  const quote = value.includes('"') && !value.includes("'") ? "'" : '"';
  const escaped = value.replace(/["'\\\p{Cc}]/gu, (character) => {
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
      return /\p{Cc}/u.test(character) ? hex(character) : `\\${character}`;
    })
    .replace(/(?<=^-?)\d/, hex);
}

/** Whether every engine reads the name as it stands after `#` or `.`. */
export function isPlainIdentifier(name: string): boolean {
  return /^[a-zA-Z_][\w-]*$/.test(name);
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
