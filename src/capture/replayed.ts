import type { Dialog } from "../recording/format.ts";

/** Replies to the dialogs to come, in order. Any further one is accepted. */
export type Replies = Pick<Dialog, "accepted" | "answer">[];

// A replay and the recorder are separate bundles, but share a global that the page cannot see.
const shared = globalThis as {
  pipewrightEvent?: Event;
  pipewrightReplies?: Replies;
  pipewrightSecretField?: Element;
};

/** Dispatches an event that the recorder takes for the person's, unlike those that it sets off. */
export function dispatchAsPerson(target: EventTarget, event: Event): boolean {
  shared.pipewrightEvent = event;
  return EventTarget.prototype.dispatchEvent.call(target, event);
}

export function isTrusted(event: Event): boolean {
  return event.isTrusted || event === shared.pipewrightEvent;
}

/** Without replies, dialogs are the person's to answer. */
export function setReplies(replies: Replies | undefined): void {
  shared.pipewrightReplies = replies;
}

export function nextReply(): Replies[number] | undefined {
  const replies = shared.pipewrightReplies;
  return replies && (replies.shift() ?? { accepted: true });
}

/** The field into which a replay types a secret, whatever the page calls that field. */
export function setSecretField(field: Element): void {
  shared.pipewrightSecretField = field;
}

export function isSecretField(field: Element): boolean {
  return field === shared.pipewrightSecretField;
}
