import type { Dialog } from "../recording/format.ts";
import type { PlainFile } from "./files.ts";
import { shared } from "./shared.ts";

/** A replay's answers to the next dialogs, in order. Any further dialog is accepted. */
export type Replies = Pick<Dialog, "accepted" | "answer">[];

/** Dispatches an event that the recorder treats as the user's. Events that it causes are not. */
export function dispatchAsUser(target: EventTarget, event: Event): boolean {
  shared.event = event;
  return EventTarget.prototype.dispatchEvent.call(target, event);
}

export function isReplayed(event: Event): boolean {
  return event === shared.event;
}

export function isTrusted(event: Event): boolean {
  return event.isTrusted || isReplayed(event);
}

/** Sets a replay's dialog answers. Pass undefined to let the user answer dialogs again. */
export function setReplies(replies: Replies | undefined): void {
  shared.replies = replies;
}

export function nextReply(): Replies[number] | undefined {
  const { replies } = shared;
  return replies && (replies.shift() ?? { accepted: true });
}

/** Sets the files with which to answer the next file chooser. Returns those that were set before. */
export function swapChosenFiles(files?: PlainFile[]): PlainFile[] | undefined {
  const earlier = shared.files;
  shared.files = files;
  return earlier;
}

/** Marks the field into which a replay types a secret, whatever the field's name. */
export function setSecretField(field: Element): void {
  shared.secretField = field;
}

export function isSecretField(field: Element): boolean {
  return field === shared.secretField;
}
