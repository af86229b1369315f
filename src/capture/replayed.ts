import type { Dialog } from "../recording/format.ts";
import { shared } from "./shared.ts";

/** Replies to the dialogs to come, in order. Any further one is accepted. */
export type Replies = Pick<Dialog, "accepted" | "answer">[];

/** Dispatches an event that the recorder takes for the person's, unlike those that it sets off. */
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

/** Without replies, dialogs are the person's to answer. */
export function setReplies(replies: Replies | undefined): void {
  shared.replies = replies;
}

export function nextReply(): Replies[number] | undefined {
  const { replies } = shared;
  return replies && (replies.shift() ?? { accepted: true });
}

/** The field into which a replay types a secret, whatever the page calls that field. */
export function setSecretField(field: Element): void {
  shared.secretField = field;
}

export function isSecretField(field: Element): boolean {
  return field === shared.secretField;
}
