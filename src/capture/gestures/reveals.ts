import { read } from "../../selector/live-tree.ts";
import { controlOf, eventTarget } from "../elements/controls.ts";
import type { Listen } from "../listen.ts";
import { contains, isPageContainer, nearby, selfAndAncestors } from "./ancestors.ts";
import { watchChanges } from "./changes.ts";
import { type HoverRule, hoverRules, isShownByHover } from "./hover-rules.ts";
import { isOnScrollbar } from "./positions.ts";

/** How long a script may take to open the menu of an element that declares one. */
const MENU_DELAY_MS = 500;
const HAS_MENU = "[aria-haspopup], [aria-expanded]";
const MAX_TRAIL = 200;
const MAX_REVEALED = 10_000;
const SIBLINGS = ["nextElementSibling", "previousElementSibling"] as const;
const CHILDREN_SAMPLED = 8;

/** A hover, a click or a Tab that made something appear. */
export interface Revealer {
  element: Element;
  by: "hover" | "click" | "Tab";
}

/**
 * Remembers what hovers and clicks have made appear. They become steps only if the user then acts on
 * one of those elements.
 */
export class Reveals {
  #revealed = new Map<Node, Revealer>();
  /** The elements that the pointer has been over since it was last pressed. */
  #trail: Element[] = [];
  /** The current hover, with the hidden elements next to it, which it may yet reveal. */
  #hover?: { revealer: Revealer; hidden: Element[]; moved: boolean };
  #stopWatchingHover = () => {};
  #stopWatchingClick = () => {};

  constructor(on: Listen) {
    on("pointerover", (event) => this.#over(event));
    on("pointermove", () => {
      if (this.#hover) this.#hover.moved = true;
    });
    on("pointerdown", (event) => this.#down(event));
    on("pointerup", () => setTimeout(this.#stopWatchingClick, MENU_DELAY_MS));
    on("pointercancel", () => this.#stopWatchingClick());
    // A date picker opens when its field gets the focus.
    on("keydown", (event) => {
      const element = eventTarget(event);
      if (element && event.key === "Tab" && !event.shiftKey)
        setTimeout(this.#watch({ element, by: "Tab" }));
    });
    // Reading the style sheets is slow, so do it before a gesture needs them.
    addEventListener("load", () => requestIdleCallback(hoverRules), { once: true });
  }

  /** Returns the hovers and clicks that made the element appear, in order, and forgets the rest. */
  take(element: Element, byPointer: boolean): Revealer[] {
    const rules = this.#trail.length > 0 ? hoverRules() : [];
    const found: Revealer[] = [];
    for (
      let next = this.#revealerOf(element, rules);
      next;
      next = this.#revealerOf(next.element, rules)
    ) {
      if (found.some((one) => one.element === next?.element)) break;
      found.unshift(next);
    }
    // Keep what the current click reveals, which the next step may need.
    for (const [node, revealer] of this.#revealed) {
      if (revealer.by === "hover" || revealer.element !== element) this.#revealed.delete(node);
    }
    if (byPointer) this.#trail = [];
    return found;
  }

  #over(event: PointerEvent): void {
    const element = controlOf(event) ?? eventTarget(event);
    if (!element || event.buttons !== 0 || element === this.#trail.at(-1)) return;
    this.#trail = [...this.#trail.slice(-MAX_TRAIL), element];
    this.#stopWatchingHover();
    this.#stopWatchingClick();
    this.#endHover();
    // While the page loads, new elements come from the parser and not from the hover.
    if (isPageContainer(element) || document.readyState === "loading") return;

    const revealer: Revealer = { element, by: "hover" };
    const hover = { revealer, hidden: this.#expectNeighbours(revealer), moved: false };
    const stop = this.#watch(revealer);
    this.#hover = hover;
    this.#stopWatchingHover = stop;
    const hasMenu = Element.prototype.closest.call(element, HAS_MENU);
    const finish = () => {
      stop();
      // Browsers also fire `pointerover` when the page changes under a pointer at rest.
      if (this.#hover === hover && !hover.moved) this.#endHover();
    };
    setTimeout(finish, hasMenu ? MENU_DELAY_MS : 0);
  }

  /** A neighbour that is still hidden now was not revealed by this hover. */
  #endHover(): void {
    const { revealer, hidden = [] } = this.#hover ?? {};
    this.#hover = undefined;
    for (const one of hidden)
      if (this.#revealed.get(one) === revealer && !isVisible(one)) this.#revealed.delete(one);
  }

  #down(event: PointerEvent): void {
    const element = controlOf(event) ?? eventTarget(event);
    this.#stopWatchingHover();
    this.#stopWatchingClick();
    if (!element || isOnScrollbar(event)) return;
    const revealer: Revealer = { element, by: "click" };
    this.#expectNeighbours(revealer);
    this.#stopWatchingClick = this.#watch(revealer);
  }

  #revealerOf(element: Element, rules: HoverRule[]): Revealer | undefined {
    for (const part of selfAndAncestors(element)) {
      const revealer = this.#revealed.get(part);
      if (revealer?.element.isConnected && !contains(part, revealer.element) && isVisible(part))
        return revealer;
      if (!isShownByHover(part, rules)) continue;
      // A CSS menu stays open only if the pointer enters it from its trigger.
      const entered = this.#trail.lastIndexOf(element);
      const earlier = entered < 0 ? this.#trail : this.#trail.slice(0, entered);
      const trigger = earlier.findLast((one) => !contains(part, one) && one.isConnected);
      if (trigger && !isPageContainer(trigger)) return { element: trigger, by: "hover" };
    }
    return undefined;
  }

  /**
   * Attributes nearby hidden elements to the revealer in advance, and returns them. A menu that is
   * shown by a class on its parent causes no mutation of its own.
   */
  #expectNeighbours(revealer: Revealer): Element[] {
    if (this.#revealed.size > MAX_REVEALED) this.#revealed.clear();
    // A passing hover must not take over elements that are attributed to a click.
    const isClaimed = (one: Element) =>
      revealer.by === "hover" && this.#revealed.get(one)?.by === "click";
    const hidden = neighbours(revealer.element).filter((one) => !isClaimed(one) && !isVisible(one));
    for (const one of hidden) this.#revealed.set(one, revealer);
    return hidden;
  }

  /** Attributes added or shown nodes to the revealer, until the returned function is called. */
  #watch(revealer: Revealer): () => void {
    const revealed = this.#revealed;
    return watchChanges(revealer.element, (changes) => {
      for (const change of changes) {
        const shown = mayShow(change) ? [change.target] : change.addedNodes;
        for (const node of shown)
          if (!contains(node, revealer.element) && (revealer.by === "click" || !revealed.has(node)))
            revealed.set(node, revealer);
      }
    });
  }
}

function isVisible(element: Element): boolean {
  return Element.prototype.checkVisibility.call(element, { visibilityProperty: true });
}

/** Whether an attribute change may have shown its element, rather than just highlighted it. */
function mayShow({ attributeName, target }: MutationRecord): boolean {
  if (attributeName === "hidden" || attributeName === "open") return true;
  const floats = () => /absolute|fixed/.test(getComputedStyle(target as Element).position);
  return (attributeName === "class" || attributeName === "style") && floats();
}

function neighbours(element: Element): Element[] {
  const children = Array.prototype.slice.call(read(element, "children"), 0, CHILDREN_SAMPLED);
  const siblings = nearby(element).flatMap((one) =>
    SIBLINGS.flatMap((side) => read(one, side) ?? []),
  );
  return [...children, ...siblings];
}
