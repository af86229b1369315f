import { leadsToInput } from "../elements/controls.ts";
import type { SecretFields } from "../elements/secret-fields.ts";
import type { Listen } from "../listen.ts";
import { isTrusted } from "../replayed.ts";
import { FieldInput } from "./field-input.ts";
import type { DetectedGesture, GestureContext } from "./gesture.ts";
import { watchInputSource } from "./input-source.ts";
import { Keys } from "./keys.ts";
import { PausedInput } from "./paused-input.ts";
import { Pointer } from "./pointer.ts";
import { Reveals } from "./reveals.ts";

interface Options {
  listen: Listen;
  secrets: SecretFields;
  /** Whether a page script is dispatching the current event. */
  isPageDispatching(): boolean;
  /** Whether the user's events are meant for something else, such as the element picker. */
  isMuted(): boolean;
  onGesture(gesture: DetectedGesture): void;
  /** The last gesture was tentative, and has turned out to be needed. */
  onConfirm(): void;
}

export interface GestureWatcher {
  pause(): void;
  /** Reports the fields that the user changed during the pause. */
  resume(): void;
}

/** Turns the user's events into gestures, before the page reacts and without changing them. */
export function watchGestures(options: Options): GestureWatcher {
  const { listen, secrets, isPageDispatching, isMuted, onGesture, onConfirm } = options;
  const on: Listen = (type, handle) => listen(type, (event) => isTrusted(event) && handle(event));
  const reveals = new Reveals(on);
  let last: DetectedGesture | undefined;
  let paused: PausedInput | undefined;

  /** Reports the hovers and clicks that made a gesture's element appear. */
  function reportRevealers({ element, action, at }: DetectedGesture): void {
    const byPointer = action.type !== "press" && action.type !== "fill";
    for (const revealer of reveals.take(element, byPointer)) {
      if (revealer.by === "hover")
        onGesture({ element: revealer.element, at, action: { type: "hover" } });
      else if (last?.tentative && last.element === revealer.element) onConfirm();
    }
  }

  function report(gesture: DetectedGesture): void {
    if (isMuted()) return;
    const { element, action, tentative, revises, unattended } = gesture;
    // A tentative gesture may never become a step. A click into a field leads to one.
    const mayBeDropped = tentative && !(action.type === "click" && leadsToInput(element));
    if (!revises && !unattended && !mayBeDropped) reportRevealers(gesture);
    last = gesture;
    paused?.add(gesture);
    onGesture(gesture);
  }

  const context: GestureContext = { onAny: listen, on, report, last: () => last };
  const keys = new Keys(context);
  new Pointer(context, ({ form }) => keys.submits(form));
  new FieldInput(context, secrets, watchInputSource(listen, isPageDispatching));

  return {
    pause() {
      paused ??= new PausedInput(secrets);
    },
    resume() {
      const gestures = paused?.gestures() ?? [];
      paused = undefined;
      for (const gesture of gestures) report(gesture);
    },
  };
}
