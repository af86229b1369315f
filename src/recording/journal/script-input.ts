// Input from a password manager looks the same as input from a page's script. It becomes a step only
// if the user then does something, so a page that is left alone records nothing.
import type { EntryOf, JournalEntry } from "./entries.ts";

/** The values that scripts have entered since the user's last gesture. */
export function trailingScriptInput(journal: JournalEntry[]): EntryOf<"gesture">[] {
  const gestures = journal.filter((entry) => entry.kind === "gesture");
  const last = gestures.reduce((most, one) => (one.unattended ? most : Math.max(most, one.at)), 0);
  return gestures.filter(({ unattended, at }) => unattended && at > last);
}

/** The message for a user who stops recording before such input has become a step. */
export function trailingScriptInputNotice(
  journal: JournalEntry[],
): { message: string } | undefined {
  const [first] = trailingScriptInput(journal).sort((one, other) => one.at - other.at);
  if (!first) return undefined;
  const field = first.target.name ? `“${first.target.name}”` : "a field";
  return {
    message: `A script filled in ${field} after your last action, so it was not recorded. If that was your password manager, record that part again and submit the form yourself.`,
  };
}
