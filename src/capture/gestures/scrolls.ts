import type { ScrollDirection } from "../../recording/format.ts";
import { contains, selfAndAncestors } from "./ancestors.ts";
import { onReaction } from "./changes.ts";
import type { DetectedGesture, GestureContext } from "./gesture.ts";
import { isOnScrollbar } from "./positions.ts";

/** A scroll this soon after the wheel, a key or a press is the user's. */
const INPUT_MS = 1000;
/** How long to watch for content that loads after a scroll. */
const LOADING_MS = 5000;
/** A scroll without user input, this soon after a step, is an effect of that step. */
const STEP_MS = 300;
const SCROLL_KEYS = /^(Arrow\w+|Page\w+|Home|End| )$/;

interface Scroll {
  element: Element;
  direction: ScrollDirection;
  /** When the user began it. Absent if a script may have scrolled. */
  at?: number;
}

/** Remembers what the page added after a scroll, as a feed or a virtual list does. */
export class Scrolls {
  #added = new WeakMap<Node, Scroll>();
  #current?: Scroll;
  #offsets = new WeakMap<Element, [number, number]>();
  #inputAt = 0;
  #stepAt = 0;
  #timer?: ReturnType<typeof setTimeout>;
  #observer = new MutationObserver((changes) => {
    for (const { addedNodes } of changes)
      for (const node of addedNodes) if (this.#current) this.#added.set(node, this.#current);
  });

  constructor({ on, onAny, miss }: GestureContext) {
    const noteInput = () => {
      this.#inputAt = Date.now();
    };
    on("wheel", (event) => {
      noteInput();
      if (!(event.target instanceof Element)) return;
      // The page may handle the wheel itself, to zoom or change a value. No step replays that.
      onReaction(event, event.target, ({ changes, setsValue }) => {
        const isCanvas = event.target instanceof HTMLCanvasElement;
        if (setsValue || (event.defaultPrevented && (isCanvas || changes.length > 0)))
          miss("wheel");
      });
    });
    on("touchmove", noteInput);
    on("pointerdown", (event) => isOnScrollbar(event) && noteInput());
    on(
      "keydown",
      ({ key, target }) => target === document.body && SCROLL_KEYS.test(key) && noteInput(),
    );
    onAny("scroll", ({ target }) =>
      this.#scroll(target instanceof Element ? target : document.documentElement),
    );
  }

  /** The scroll that brought this element into the page, if one did. Forgets all scrolls so far. */
  take(element: Element): DetectedGesture | undefined {
    const scroll = [...selfAndAncestors(element)].map((one) => this.#added.get(one)).find(Boolean);
    this.#added = new WeakMap();
    this.#inputAt = 0;
    this.#stepAt = Date.now();
    this.#observer.disconnect();
    this.#current = undefined;
    if (!scroll || !contains(scroll.element, element)) return undefined;
    return {
      element: scroll.element,
      at: scroll.at,
      action: { type: "hover", scroll: scroll.direction },
    };
  }

  #scroll(element: Element): void {
    const {
      scrollLeft: x,
      scrollTop: y,
      scrollHeight,
      clientHeight,
    } = element === document.documentElement ? (document.scrollingElement ?? element) : element;
    const [oldX, oldY] = this.#offsets.get(element) ?? [0, y === 0 && x === 0 ? 1 : 0];
    this.#offsets.set(element, [x, y]);
    const vertical = y < oldY ? "up" : "down";
    const direction = y !== oldY ? vertical : x < oldX ? "left" : "right";
    const isByUser = Date.now() - this.#inputAt < INPUT_MS;
    // Some scrollbars fire no pointer events. Scripts seldom scroll near the end, so count that.
    const nearsEnd = direction === "down" && y + 2 * clientHeight >= scrollHeight;
    const mayBeByUser = isByUser || (nearsEnd && Date.now() - this.#stepAt > STEP_MS);
    if (!mayBeByUser || document.readyState === "loading") return;
    if (this.#current?.element !== element)
      this.#current = { element, direction, at: isByUser ? this.#inputAt : undefined };
    this.#observer.observe(element, { subtree: true, childList: true });
    clearTimeout(this.#timer);
    this.#timer = setTimeout(() => this.#observer.disconnect(), LOADING_MS);
  }
}
