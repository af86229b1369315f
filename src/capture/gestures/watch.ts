import { leadsToInput } from "../elements/controls.ts";
import type { SecretFields } from "../elements/secret-fields.ts";
import type { Listen } from "../listen.ts";
import { isTrusted } from "../replayed.ts";
import { FieldInput } from "./field-input.ts";
import type { DetectedGesture, Watch } from "./gesture.ts";
import { watchAuthors } from "./input-source.ts";
import { Keys } from "./keys.ts";
import { Pointer } from "./pointer.ts";
import { Reveals } from "./reveals.ts";

interface Surroundings {
  hear: Listen;
  secrets: SecretFields;
  /** Whether the event on its way is one that the page's script is dispatching. */
  isPageActing(): boolean;
}

export interface GestureListener {
  gesture(seen: DetectedGesture): void;
  /** The last gesture, which was tentative, has turned out to be needed. */
  confirm(): void;
}

/** Turns the person's events into gestures, before the page reacts and without touching them. */
export function watchGestures(
  listener: GestureListener,
  { hear, secrets, isPageActing }: Surroundings,
): void {
  const on: Listen = (type, handle) => hear(type, (event) => isTrusted(event) && handle(event));
  const reveals = new Reveals(on);
  let last: DetectedGesture | undefined;

  /** Reports what revealed a gesture's element, now that it is needed. */
  function prepare({ element, action, at }: DetectedGesture): void {
    const byPointer = action.type !== "press" && action.type !== "fill";
    for (const revealer of reveals.take(element, byPointer)) {
      if (revealer.by === "hover")
        listener.gesture({ element: revealer.element, at, action: { type: "hover" } });
      else if (last?.tentative && last.element === revealer.element) listener.confirm();
    }
  }

  const watch: Watch = {
    hear,
    on,
    last: () => last,
    report(seen) {
      // An idle click says nothing about the steps to come, but one into a field does.
      const isIdle =
        seen.tentative && !(seen.action.type === "click" && leadsToInput(seen.element));
      if (!seen.revises && !seen.unattended && !isIdle) prepare(seen);
      last = seen;
      listener.gesture(seen);
    },
  };
  const keys = new Keys(watch);
  new Pointer(watch, ({ form }) => keys.submits(form));
  new FieldInput(watch, secrets, watchAuthors(hear, isPageActing));
}
