import type { Recording } from "../format.ts";

export type SetupChange = NonNullable<Recording["setup"]>[string];

/** Adds a change to one record of the test's set-up. No evidence depends on the set-up. */
export function changeSetup(recording: Recording, key: string, change: SetupChange): Recording {
  const known = recording.setup?.[key];
  const merged = { ...known, ...change };
  if (change.values) merged.values = { ...known?.values, ...change.values };
  if (change.fill) merged.fill = [...new Set([...(known?.fill ?? []), ...change.fill])];
  return { ...recording, setup: { ...recording.setup, [key]: merged } };
}

/** Drops all changes to that record. */
export function resetSetup({ setup = {}, ...recording }: Recording, key: string): Recording {
  const rest = Object.entries(setup).filter(([each]) => each !== key);
  return rest.length > 0 ? { ...recording, setup: Object.fromEntries(rest) } : recording;
}
