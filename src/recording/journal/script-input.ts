import type { Gesture, JournalEntry } from "./entries.ts";

// A password manager's input looks like that of a page that imitates one. Either becomes a step
// only once the person goes on, so a page that is left alone makes none.

/** What scripts have entered since the person's last gesture. */
export function trailingScriptInput(journal: JournalEntry[]): (JournalEntry & Gesture)[] {
  const gestures = journal.filter((entry) => entry.kind === "gesture");
  const last = gestures.reduce((most, one) => (one.unattended ? most : Math.max(most, one.at)), 0);
  return gestures.filter(({ unattended, at }) => unattended && at > last);
}

/** For the person who stops recording before these have become steps. */
export function trailingScriptInputNotice(
  journal: JournalEntry[],
): { message: string } | undefined {
  const [first] = trailingScriptInput(journal).sort((one, other) => one.at - other.at);
  if (!first) return undefined;
  const field = first.target.name ? `“${first.target.name}”` : "a field";
  return {
    message: `A script filled in ${field} after your last gesture, so that is no step. If it was your password manager, record that part again and submit the form yourself.`,
  };
}
