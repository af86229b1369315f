import { maxBy } from "es-toolkit";

const MAX_NAME_LENGTH = 80;

/** Lower-case ASCII words: "Créer un été" gives creer, un, ete. */
export function words(text: string): string[] {
  if (/^[a-z]+$/.test(text)) return [text.slice(0, MAX_NAME_LENGTH)];
  const plain = text.normalize("NFKD").replace(/\p{M}|['’]/gu, "");
  const start = plain.toLowerCase().slice(0, MAX_NAME_LENGTH);
  return start.match(/[a-z0-9]+/g) ?? [];
}

/** Like `words`, but also splits camel case. */
export const wordsOfName = (name: string) => words(name.replace(/(?<=[a-z\d])(?=[A-Z])/g, " "));

export function longest(texts: string[]): string {
  return maxBy(texts, ({ length }) => length) ?? "";
}

export function pascalCase(parts: string[]): string {
  return parts.map((part) => part.charAt(0).toUpperCase() + part.slice(1)).join("");
}

/** Returns `name`, or `name_2` and so on if it is taken, and adds the result to `taken`. */
export function uniqueName(name: string, taken: Set<string>, separator = "_"): string {
  let unique = name;
  for (let number = 2; taken.has(unique); number++) unique = name + separator + number;
  taken.add(unique);
  return unique;
}
