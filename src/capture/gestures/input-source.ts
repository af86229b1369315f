import { isField, isToggle, originOf } from "../elements/controls.ts";
import type { Listen } from "../listen.ts";
import { isReplayed, isTrusted } from "../replayed.ts";

/**
 * Who caused an `input` event. A password manager cannot be told from a page that has gone round
 * the tap: either is "person" just after a gesture, and "unattended" otherwise.
 */
export type Author = "person" | "page" | "unattended";

/** `isTrusted` is not enough: it also holds for the `input` of `click()` and `execCommand()`. */
export function watchAuthors(hear: Listen, isPageActing: () => boolean): (input: Event) => Author {
  /** The person's event of which an `input` may come. */
  let cause: { event: Event; element?: Element } | undefined;
  const noteCause = (event: Event) => {
    const element = originOf(event);
    if (isTrusted(event)) cause = { event, element };
    else if (element === cause?.element) cause = undefined;
  };
  hear("click", noteCause);
  hear("beforeinput", noteCause);
  /** What a script is clicking, if that may be the host of a checkbox in a closed shadow root. */
  let clickedHost: Element | undefined;
  hear("click", (event) => {
    const element = originOf(event);
    if (isTrusted(event) || !element || isField(element)) return;
    clickedHost = element;
    setTimeout(() => {
      clickedHost = undefined;
    });
  });

  return (input) => {
    if (isReplayed(input)) return "person";
    if (isPageActing()) return "page";
    const element = originOf(input);
    const isOwn = element === cause?.element && !cause?.event.defaultPrevented;
    if (input.isTrusted) {
      if (element && (isToggle(element) || element === clickedHost))
        return isOwn ? "person" : "page";
      // Only the browser makes a plain trusted event: for a select, a picker or its own autofill.
      if (!(input instanceof InputEvent)) return "person";
      if (isOwn && cause?.event.type === "beforeinput") return "person";
    }
    return navigator.userActivation.isActive ? "person" : "unattended";
  };
}
