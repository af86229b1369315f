// A patch describes an edit by what it changed, so that it can be applied, or undone, after more
// steps have been recorded.
import type { Recording, Step } from "../format.ts";
import { pageKeys } from "../pages/keys.ts";
import { insertSteps, withSteps } from "./edit.ts";

/** A recording, and where in it new steps go. */
export interface Draft {
  recording: Recording;
  /** The insertion point, as the number of steps that come after newly recorded ones. */
  trailingSteps: number;
}

export interface Patch {
  /** The shape of the draft that was edited. Any further steps were recorded since. */
  base: { steps: number; trailingSteps: number };
  /** The edited list. A number stands for the base's step at that index, unchanged. */
  steps: (Step | number)[];
  trailingSteps: number;
  /** The pages of the changed steps. */
  pages: Recording["pages"];
  /** The recording's other fields that changed, such as `loggedIn`. `null` removes one. */
  fields: Record<string, unknown>;
}

/** The patch that turns `from` into `to`. A step is unchanged if it is the same object in both. */
export function diff(from: Draft, to: Draft): Patch {
  const [old, edited] = [from.recording, to.recording];
  const indexes = new Map(old.steps.map((step, index) => [step, index]));
  const changed = edited.steps.filter((step) => !indexes.has(step));
  return {
    base: { steps: old.steps.length, trailingSteps: from.trailingSteps },
    steps: edited.steps.map((step) => indexes.get(step) ?? step),
    trailingSteps: to.trailingSteps,
    pages: Object.fromEntries(pageKeys(changed).map((key) => [key, edited.pages[key] ?? ""])),
    fields: changedFields(old, edited),
  };
}

function changedFields(old: Recording, edited: Recording): Patch["fields"] {
  const { steps: _, pages: __, ...all } = { ...old, ...edited };
  const names = Object.keys(all) as (keyof Recording)[];
  const changed = names.filter((name) => old[name] !== edited[name]);
  return Object.fromEntries(changed.map((name) => [name, edited[name] ?? null]));
}

/** Applies a patch, keeping steps recorded since it was made and other steps' newer evidence. */
export function applyPatch(current: Recording, patch: Patch): Draft {
  const { base, trailingSteps } = patch;
  const start = base.steps - base.trailingSteps;
  const end = current.steps.length - base.trailingSteps;
  const recordedSince = current.steps.slice(start, end);
  // The recorder can also merge its last two steps into one, so an index may have no step.
  const baseStep = (index: number) =>
    index < start ? index < end && current.steps[index] : current.steps[index - start + end];
  const steps = patch.steps.flatMap(
    (step) => (typeof step === "number" ? baseStep(step) : step) || [],
  );

  const fields = Object.entries(patch.fields).map(([name, value]) => [name, value ?? undefined]);
  const edited = {
    ...current,
    ...Object.fromEntries(fields),
    steps,
    pages: { ...current.pages, ...patch.pages },
  };
  const merged = insertSteps(edited, steps.length - trailingSteps, recordedSince);
  return { recording: withSteps(merged, merged.steps), trailingSteps };
}

/** The draft after an edit. New steps still go between the same two steps. */
export function withEdit({ recording, trailingSteps }: Draft, edited: Recording): Draft {
  const { steps } = edited;
  const cursor = recording.steps.length - trailingSteps;
  const isAfterCursor =
    trailingSteps > 0 && recording.steps.slice(0, cursor).every((step, at) => step === steps[at]);
  return {
    recording: edited,
    trailingSteps: isAfterCursor ? steps.length - cursor : Math.min(trailingSteps, steps.length),
  };
}
