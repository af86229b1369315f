import type { Params } from "../format.ts";
import type { JournalEntry } from "../journal/entries.ts";

/**
 * Gives the first part of a secret, typed before "Show password", the full secret's placeholder.
 * The two differ when the full value equals an earlier secret, as in a confirmation field.
 */
export function withWholeSecrets(journal: JournalEntry[]): JournalEntry[] {
  const continuations = journal.filter((entry) => entry.kind === "gesture" && entry.continues);
  return continuations.sort((one, other) => one.at - other.at).reduce(applyContinuation, journal);
}

function applyContinuation(journal: JournalEntry[], last: JournalEntry): JournalEntry[] {
  if (last.kind !== "gesture" || last.action.type !== "fill") return journal;
  const { action, continues, field } = last;
  const first = journal.find(({ key }) => key === continues);
  if (!first) return journal;
  const withWhole = (params: Params): Params =>
    params.map(([name, value]) => [name, name === field && value ? action.value : value]);

  return journal.map((entry) => {
    if (entry.at < first.at || entry.at >= last.at) return entry;
    if (entry.kind === "gesture" && (entry === first || entry.continues === continues))
      return { ...entry, action };
    if (entry.kind !== "live" || entry.event.kind !== "event" || !entry.event.params) return entry;
    return { ...entry, event: { ...entry.event, params: withWhole(entry.event.params) } };
  });
}
