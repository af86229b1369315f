import type { MissedGesture, StepOf } from "../../recording/format.ts";
import { eventTarget, isEditable, isField, leadsToInput } from "../elements/controls.ts";
import type { SecretFields } from "../elements/secret-fields.ts";
import type { Listen } from "../listen.ts";
import { isTrusted } from "../replayed.ts";
import { onReaction } from "./changes.ts";
import { FieldInput } from "./fields/field-input.ts";
import { watchInputSource } from "./fields/input-source.ts";
import { PausedInput } from "./fields/paused-input.ts";
import { RichText } from "./fields/rich-text.ts";
import { Typing } from "./fields/typing.ts";
import type { DetectedGesture, GestureContext } from "./gesture.ts";
import { Keys } from "./keys.ts";
import { Pointer } from "./pointer.ts";
import { Reveals } from "./reveals.ts";
import { Scrolls } from "./scrolls.ts";

interface Options {
  listen: Listen;
  secrets: SecretFields;
  /** Whether a page script is dispatching the current event. */
  isPageDispatching(): boolean;
  /** Whether the user's events are meant for something else, such as the element picker. */
  isMuted(): boolean;
  onGesture(gesture: DetectedGesture): void;
  /** A tentative gesture has turned out to be needed. */
  onConfirm(gesture: DetectedGesture): void;
}

export interface GestureWatcher {
  pause(): void;
  /** Reports the fields that the user changed during the pause. */
  resume(): void;
  /** Call this when the page's script reads a mouse event's coordinates. */
  onPositionRead(): void;
  /** Files were chosen for an input that is not in the page. */
  onFilesChosen(files: StepOf<"upload">["files"]): void;
}

/** Turns the user's events into gestures, before the page reacts and without changing them. */
export function watchGestures(options: Options): GestureWatcher {
  const { listen, secrets, isPageDispatching, isMuted, onGesture, onConfirm } = options;
  const on: Listen = (type, handle) => listen(type, (event) => isTrusted(event) && handle(event));
  const reveals = new Reveals(on);
  let last: DetectedGesture | undefined;
  let paused: PausedInput | undefined;
  let missed: MissedGesture | undefined;
  /** The tentative gestures since the last step, by their element. */
  const unconfirmed = new Map<Element, DetectedGesture>();

  /** Reports the gestures that made this one's element appear. */
  function reportRevealers({ element, action, at }: DetectedGesture): void {
    const byPointer = action.type !== "press" && action.type !== "fill";
    const revealers = reveals.take(element, byPointer);
    const scroll = scrolls.take(revealers[0]?.by === "hover" ? revealers[0].element : element);
    // Content that a click added needs no scroll step, even if the page scrolled to show it.
    if (scroll && (scroll.at || revealers.every(({ by }) => by === "hover")))
      onGesture({ ...scroll, at: scroll.at ?? at });
    for (const { element, by } of revealers) {
      const click = unconfirmed.get(element);
      if (by === "hover") onGesture({ element, at, action: { type: "hover" } });
      else if (by === "click" && click) onConfirm(click);
      // A fill focuses its field anyway, so only a click needs the Tab as a step.
      else if (by === "Tab" && action.type === "click" && last?.action.type !== "press")
        onGesture({ element, at: at && at - 1, action: { type: "press", key: "Tab" } });
    }
  }

  function report(gesture: DetectedGesture): void {
    if (isMuted()) return;
    const { element, action, tentative, revises, unattended } = gesture;
    // Keep the revealers while a gesture may yet be dropped. A click into a field leads to a step.
    const mayBeDropped = tentative && !(action.type === "click" && leadsToInput(element));
    if (!revises && !unattended && !mayBeDropped) reportRevealers(gesture);
    if (tentative) unconfirmed.set(element, gesture);
    else unconfirmed.clear();
    if (!tentative && !unattended && !revises && missed)
      [gesture.missed, missed] = [missed, undefined];
    last = gesture;
    paused?.add(gesture);
    onGesture(gesture);
  }

  function miss(gesture: MissedGesture): void {
    if (!isMuted()) missed = gesture;
  }

  const context: GestureContext = { onAny: listen, on, report, miss, last: () => last };
  const scrolls = new Scrolls(context);
  // Create these two first, so their listeners end a step before a key or click starts the next.
  const typing = new Typing(context, secrets);
  new RichText(context);
  const keys = new Keys(context);
  const pointer = new Pointer(context, ({ form }) => keys.submits(form));
  new FieldInput(context, secrets, typing, watchInputSource(listen, isPageDispatching));
  on("paste", (event) => {
    const element = eventTarget(event);
    if (!element || isField(element) || isEditable(element)) return;
    onReaction(event, element, ({ changedPage }) => {
      if (event.defaultPrevented || changedPage) miss("paste");
    });
  });

  return {
    onPositionRead: () => pointer.onPositionRead(),
    onFilesChosen(files) {
      if (last?.action.type !== "click") return;
      const action = { type: "upload", files, chooser: true } as const;
      report({ ...last, action, tentative: false, revises: true });
    },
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
