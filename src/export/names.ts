import transliterate from "@sindresorhus/transliterate";
import { ACCOUNT } from "../analysis/conventions.ts";
import { words } from "../analysis/names.ts";
import { lettersAndDigits } from "../analysis/outcomes/stable-text.ts";
import { parseUrl } from "../page/url.ts";
import type { Recording } from "../recording/format.ts";
import { isMasked } from "../recording/secrets/placeholders.ts";

// A test's name becomes an atom, which is limited to 255 characters.
const MAX_TITLE_LENGTH = 200;

/** What a test with this title is called, and the words that name its module and its file. */
export function testNames(title: string): { test: string; words: string[] } {
  const test = [...title.replace(/[\s\p{Cc}]+/gu, " ").trim()].slice(0, MAX_TITLE_LENGTH).join("");
  const latin = /\P{ASCII}/u.test(test) ? transliterate(test) : test;
  const found = words(latin);
  // If the words drop part of the title, add a checksum so that module names stay distinct.
  const isLossy = found.join("") !== lettersAndDigits(latin.normalize("NFKD"));
  if (found.at(-1) === "test") found.pop();
  if (found.length === 0) found.push("recorded", "flow");
  if (isLossy) found.push(checksum(title));
  if (/^\d/.test(found[0] ?? "")) found.unshift("flow");
  // Lower-case a sentence's first letter, but not an acronym's.
  const lowered = test.replace(/^\p{Lu}(?=\p{Ll}[^\p{Lu}]*$)/u, (first) => first.toLowerCase());
  return { test: lowered || "recorded flow", words: found };
}

/** The words that name a file with these tests, and its module. */
export function fileWords([first, ...others]: { recording: Recording }[]): string[] {
  return testNames(first && !others[0] ? titleOf(first.recording) : "recorded flows").words;
}

function checksum(text: string): string {
  const sum = [...text].reduce(
    (sum, each) => Math.imul(sum ^ (each.codePointAt(0) ?? 0), 16777619),
    1,
  );
  return (sum >>> 0).toString(36);
}

/** The recording's title. Without one, its first form's button, its last click or its first path. */
export function titleOf({ title, steps }: Recording): string {
  if (title.trim()) return title;
  const clicks = steps.flatMap((step) => (step.type === "click" ? [step] : []));
  const named = clicks.filter(
    ({ target }) => /^\D{2,40}$/.test(target.name) && !isMasked(target.name),
  );
  const submits = named.filter(
    ({ effect: { requests, events } }) =>
      requests.some(({ method }) => method !== "GET") ||
      events.some((each) => each.kind === "event" && each.type === "submit"),
  );
  const button = submits.find(({ target }) => !ACCOUNT.logIn.test(target.name)) ?? submits[0];
  const [first] = steps;
  const path = parseUrl(first?.type === "visit" ? first.url : "")?.pathname ?? "";
  const section = /^\/([a-z_-]+)(\/|$)/.exec(path)?.[1];
  return (button ?? named.at(-1))?.target.name.toLowerCase() ?? (section ? `visit ${section}` : "");
}
