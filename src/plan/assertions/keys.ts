// A suggestion's key is stored in recordings. It is one word for its kind, and then its text.

import type { Outcome } from "../../analysis/outcomes/outcome.ts";
import type { Postcondition } from "../../analysis/outcomes/postconditions/postcondition.ts";

export function keyOf(outcome: Outcome): string {
  return outcome.kind === "path" ? "path" : `${outcome.kind} ${outcome.text}`;
}

/** A key for each postcondition: `keyOf`, or a more specific one where that is ambiguous. */
export function keysOf(postconditions: Postcondition[]): string[] {
  const taken = new Set<string>();
  return postconditions.map((each) => {
    const { about, where, text } = each;
    let key = keyOf(each);
    if (about === "State" && (!text || each.unchanged)) key = `state ${where}`;
    else if (about === "Order") key = `order ${where}, ${text}`;
    else if (taken.has(key)) key = `${key} (${where})`;
    taken.add(key);
    return key;
  });
}

export function labelOf(outcome: Outcome | Postcondition): string {
  if (outcome.kind === "path") return `Path is ${outcome.path}`;
  const { about, text, where, shownAt } = outcome as Postcondition;
  if (about === "Order") return `“${where}” comes before “${text}”`;
  if (shownAt?.kind === "state") return `“${where}” has ${shownAt.condition}`;
  return `${about} “${text}”${where ? ` (${where})` : ""}`;
}

/** Matches keys loosely: editing a value can change a text's stable part, and so its key. */
export function isAlike(stored: string, key: string): boolean {
  const [[, kind, text = ""] = [], [, ownKind, own = ""] = []] = [stored, key].map(
    (each) => /^(\w+) (.+)/s.exec(each) ?? [],
  );
  return !!kind && kind === ownKind && (text.includes(own) || own.includes(text));
}

/** Whether the person switched this suggestion on or off. `all` are the keys that its step has. */
export function choiceAbout(
  key: string,
  suggested: Record<string, boolean> = {},
  all: string[],
): boolean | undefined {
  const outdated = Object.keys(suggested).find((each) => !all.includes(each) && isAlike(each, key));
  return suggested[key] ?? (outdated === undefined ? undefined : suggested[outdated]);
}
