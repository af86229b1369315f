import type { Recording } from "../recording/format.ts";
import { isMasked } from "../recording/secrets/placeholders.ts";

// An atom holds 255 characters, and a test's name becomes one.
const LONGEST_TITLE = 200;
const LONGEST_NAME = 80;

/** Lower-case ASCII words: "Créer un été" gives creer, un, ete. */
export function words(text: string): string[] {
  const plain = text.normalize("NFKD").replace(/\p{M}|['’]/gu, "");
  return (
    plain
      .toLowerCase()
      .slice(0, LONGEST_NAME)
      .match(/[a-z0-9]+/g) ?? []
  );
}

/** What a test with this title is called, and the words that its module and file are named by. */
export function testNames(title: string): { test: string; words: string[] } {
  const test = [...title.replace(/[\s\p{Cc}]+/gu, " ").trim()].slice(0, LONGEST_TITLE).join("");
  const found = words(test);
  if (found.at(-1) === "test") found.pop();
  if (found.length === 0) found.push("recorded", "flow");
  if (/^\d/.test(found[0] ?? "")) found.unshift("flow");
  // A sentence's capital goes; an acronym's stays.
  const lowered = test.replace(/^\p{Lu}(?=\p{Ll}[^\p{Lu}]*$)/u, (first) => first.toLowerCase());
  return { test: lowered || "recorded flow", words: found };
}

export function pascalCase(parts: string[]): string {
  return parts.map((part) => part.charAt(0).toUpperCase() + part.slice(1)).join("");
}

/** `name`, or `name_2` and so on if it is taken. It is taken afterwards. */
export function uniqueName(name: string, taken: Set<string>, separator = "_"): string {
  let unique = name;
  for (let number = 2; taken.has(unique); number++) unique = name + separator + number;
  taken.add(unique);
  return unique;
}

/** The recording's title. Without one, its first form's button, its last click or its first path. */
export function titleOf({ title, steps }: Recording): string {
  if (title.trim()) return title;
  const clicks = steps.flatMap((step) => (step.type === "click" ? [step] : []));
  const named = clicks.filter(
    ({ target }) => /^\D{2,40}$/.test(target.name) && !isMasked(target.name),
  );
  const sending = named.filter(
    ({ effect: { requests, events } }) =>
      requests.some(({ method }) => method !== "GET") ||
      events.some((each) => each.kind === "event" && each.type === "submit"),
  );
  const sends = sending.find(({ target }) => !/(log|sign) ?in/i.test(target.name)) ?? sending[0];
  const [first] = steps;
  const path =
    first?.type === "visit" && URL.canParse(first.url) ? new URL(first.url).pathname : "";
  const place = /^\/([a-z_-]+)(\/|$)/.exec(path)?.[1];
  return (sends ?? named.at(-1))?.target.name.toLowerCase() ?? (place ? `visit ${place}` : "");
}
