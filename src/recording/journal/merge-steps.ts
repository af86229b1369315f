import type { GestureStep, LiveEvent } from "../format.ts";
import type { Gesture } from "./entries.ts";

/**
 * Merges a gesture into the last step, which was on the same element, if it continues that step:
 * more typing, or the second half of a double click. Returns whether it did.
 */
export function mergeGesture(last: GestureStep, { action, repeat, missed }: Gesture): boolean {
  if (action.type !== last.type || missed) return false;
  // Text typed at the caret adds to the field's text, so neither step can replace the other.
  if ([last, action].some((each) => each.type === "fill" && each.typed === "insert")) return false;
  if (action.type === "fill" || action.type === "select") {
    Object.assign(last, action);
    return true;
  }
  if (!repeat || last.type !== "click" || last.double) return false;
  const { requests, events } = last.effect;
  if (requests.some(({ kind }) => kind === "document")) return true;
  // Two quick clicks that each reach the server stay two steps.
  if (requests.length > 0 || events.length > 0) return false;
  last.double = true;
  return true;
}

/** Typing sends an event for each key. Keeps only the last of each kind. */
export function lastOfEachEvent(events: LiveEvent[]): LiveEvent[] {
  const identity = (one: LiveEvent) =>
    one.kind === "event" ? `${one.type} ${one.event}` : one.kind;
  const last = new Map(events.map((event) => [identity(event), event]));
  return events.filter((event) => last.get(identity(event)) === event);
}
