import { bestSelector } from "../../selector/live.ts";
import type { SelectorOptions } from "../../selector/options.ts";
import { shared } from "../shared.ts";
import { elementAtPoint, MOVES, scrollAt } from "./geometry.ts";
import { SHIELD_NAME } from "./mute.ts";
import { Overlay } from "./overlay.ts";

const HINT = "Click or Enter picks  ·  ↑ parent  ·  ↓ child  ·  ← → siblings  ·  Esc cancels";
const INPUT = `click auxclick dblclick contextmenu wheel keydown keypress keyup touchstart touchend
  pointerdown pointerup pointermove pointerover pointerout mousedown mouseup mousemove mouseover
  mouseout`.split(/\s+/);

/** Lets the user choose an element with the pointer or the keyboard. The page gets no input. */
export class Picker {
  #overlay = new Overlay(HINT);
  #running = new AbortController();
  #focused = document.activeElement;
  #done: (picked?: Element) => void;
  #options: SelectorOptions;
  #current?: Element;
  #pointed?: Element;
  /** The elements that ArrowUp came from, for ArrowDown to return to. */
  #descendants: Element[] = [];
  #keyDown?: string;

  /** `done` is called once, without an element if the user cancels. */
  constructor(options: SelectorOptions, done: (picked?: Element) => void) {
    this.#options = options;
    this.#done = done;
    shared.picking = true;
    this.#overlay.host.style.setProperty("pointer-events", "auto", "important");
    this.#captureInput(window);
    this.#addShield();
    addEventListener("pagehide", () => this.finish(), { signal: this.#running.signal });
  }

  /** Handles a key. Devtools call this too, as they keep the focus when picking starts there. */
  press(key: string): void {
    if (key === "Escape") this.finish();
    else if (key === "Enter" && this.#current) this.finish(this.#current);
    else if (Object.hasOwn(MOVES, key)) this.#move(key);
  }

  finish(picked?: Element): void {
    if (this.#running.signal.aborted) return;
    const hadFocus = document.activeElement === this.#overlay.host;
    this.#running.abort();
    this.#overlay.remove();
    if (hadFocus) window.focus();
    if (hadFocus && this.#focused instanceof HTMLElement)
      this.#focused.focus({ preventScroll: true });
    shared.picking = false;
    this.#done(picked);
  }

  /**
   * Covers the page with an invisible frame that catches all input. Stopping events is not enough,
   * because the page's own capturing listeners on `window` run before ours.
   */
  #addShield(): void {
    const shield = Object.assign(document.createElement("iframe"), { name: SHIELD_NAME });
    shield.style.cssText = "position: absolute; width: 100%; height: 100%; border: 0; opacity: 0";
    shield.addEventListener("load", () => {
      const inner = shield.contentDocument;
      // A sandboxed page cannot access its own frames.
      if (!inner?.defaultView) return shield.remove();
      inner.documentElement.style.cssText = "height: 100%; cursor: crosshair";
      this.#captureInput(inner.defaultView);
      shield.focus();
      inner.defaultView.focus();
    });
    this.#overlay.root.append(shield);
  }

  #captureInput(view: Window): void {
    const options = { capture: true, passive: false, signal: this.#running.signal };
    for (const type of INPUT) view.addEventListener(type, (event) => this.#handle(event), options);
  }

  #handle(event: Event): void {
    if (!event.isTrusted) return;
    event.stopImmediatePropagation();
    // A cancelled touch would never become a click.
    if (!event.type.startsWith("touch")) event.preventDefault();
    const { clientX, clientY } = event as MouseEvent;
    const { key } = event as KeyboardEvent;

    if (event.type === "pointermove") this.#point(clientX, clientY);
    else if (event.type === "wheel") scrollAt(event as WheelEvent);
    else if (event.type === "click") this.finish(this.#current ?? elementAtPoint(clientX, clientY));
    else if (event.type === "keydown") {
      this.#keyDown = key;
      if (Object.hasOwn(MOVES, key)) this.press(key);
    }
    // Enter and Escape act on keyup, or else the page would get that event.
    else if (event.type === "keyup" && key === this.#keyDown && !Object.hasOwn(MOVES, key))
      this.press(key);
  }

  /** Ignores movement within one element, so that it does not undo what the arrow keys did. */
  #point(x: number, y: number): void {
    const element = elementAtPoint(x, y);
    if (!element || element === this.#pointed) return;
    this.#pointed = element;
    this.#descendants = [];
    this.#highlight(element);
  }

  #move(key: string): void {
    const from = this.#current;
    const back = key === "ArrowDown" ? this.#descendants.pop() : undefined;
    const to = from ? (back ?? MOVES[key]?.(from)) : document.body;
    if (!to) return;
    if (key === "ArrowUp" && from) this.#descendants.push(from);
    else if (!back) this.#descendants = [];
    this.#highlight(to);
    if (key !== "ArrowUp" && from) Element.prototype.scrollIntoView.call(to, { block: "nearest" });
  }

  #highlight(element: Element): void {
    this.#current = element;
    this.#overlay.show([element], bestSelector(element, this.#options));
  }
}
