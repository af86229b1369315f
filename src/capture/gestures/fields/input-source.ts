import { eventTarget, isField, isToggle } from "../../elements/controls.ts";
import type { Listen } from "../../listen.ts";
import { isReplayed, isTrusted } from "../../replayed.ts";

/**
 * Who caused an `input` event. A password manager looks the same as a page script that the tap did
 * not see. Both count as "user" just after a gesture, and as "unattended" otherwise.
 */
export type InputSource = "user" | "page" | "unattended";

/** `isTrusted` is not enough: it is also true for the `input` of `click()` and `execCommand()`. */
export function watchInputSource(
  listen: Listen,
  isPageDispatching: () => boolean,
): (input: Event) => InputSource {
  /** The user's last event that can cause an `input`. */
  let cause: { event: Event; element?: Element } | undefined;
  const noteCause = (event: Event) => {
    const element = eventTarget(event);
    if (isTrusted(event)) cause = { event, element };
    else if (element === cause?.element) cause = undefined;
  };
  listen("click", noteCause);
  listen("beforeinput", noteCause);
  /** The element that a script is clicking. It may hide a checkbox in a closed shadow root. */
  let clickedHost: Element | undefined;
  listen("click", (event) => {
    const element = eventTarget(event);
    if (isTrusted(event) || !element || isField(element)) return;
    clickedHost = element;
    setTimeout(() => {
      clickedHost = undefined;
    });
  });

  return (input) => {
    if (isReplayed(input)) return "user";
    if (isPageDispatching()) return "page";
    const element = eventTarget(input);
    const followsCause = element === cause?.element && !cause?.event.defaultPrevented;
    if (input.isTrusted) {
      if (element && (isToggle(element) || element === clickedHost))
        return followsCause ? "user" : "page";
      // Only the browser fires a trusted plain Event: for a select, a picker or its own autofill.
      if (!(input instanceof InputEvent)) return "user";
      if (followsCause && cause?.event.type === "beforeinput") return "user";
    }
    return navigator.userActivation.isActive ? "user" : "unattended";
  };
}
