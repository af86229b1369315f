import { read } from "../../selector/live-tree.ts";
import { controlOf, originOf } from "../elements/controls.ts";
import type { Listen } from "../listen.ts";
import { contains, nearby, selfAndAncestors } from "./ancestors.ts";
import { watchChanges } from "./changes.ts";
import { type HoverRule, hoverRules, isShownByHover } from "./hover-rules.ts";

/** A script may take this long to open the menu of an element that says it has one. */
const MENU_DELAY_MS = 500;
const HAS_MENU = "[aria-haspopup], [aria-expanded]";
const TRAIL_LENGTH = 200;
const MOST_REMEMBERED = 10_000;
/** The siblings on either side of an element that may be its menu. */
const SIDES = ["nextElementSibling", "previousElementSibling"] as const;
const CHILDREN_SAMPLED = 8;

export interface Revealer {
  element: Element;
  by: "hover" | "click";
}

/** Remembers what hovering and idle clicks have revealed, in case a step turns out to need it. */
export class Reveals {
  #revealed = new Map<Node, Revealer>();
  /** Where the pointer has been since it last pressed. */
  #trail: Element[] = [];
  #stopHover = () => {};
  #stopClick = () => {};

  constructor(on: Listen) {
    on("pointerover", (event) => {
      const element = controlOf(event) ?? originOf(event);
      if (!element || event.buttons !== 0 || element === this.#trail.at(-1)) return;
      this.#trail = [...this.#trail.slice(-TRAIL_LENGTH), element];
      this.#stopHover();
      this.#stopClick();
      this.#stopHover = this.#watch({ element, by: "hover" });
      const hasMenu = Element.prototype.closest.call(element, HAS_MENU);
      setTimeout(this.#stopHover, hasMenu ? MENU_DELAY_MS : 0);
    });
    on("pointerdown", (event) => {
      const element = controlOf(event) ?? originOf(event);
      this.#stopHover();
      this.#stopClick();
      if (element) this.#stopClick = this.#watch({ element, by: "click" });
    });
    on("pointerup", () => setTimeout(this.#stopClick, MENU_DELAY_MS));
    on("pointercancel", () => this.#stopClick());
    // Reading the style sheets takes a while, which no gesture should wait for.
    addEventListener("load", () => requestIdleCallback(hoverRules), { once: true });
  }

  /** What had to happen for the element to be there, in order. All else is forgotten. */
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
    // The press that is under way may be revealing something for the next step.
    for (const [node, revealer] of this.#revealed) {
      if (revealer.by === "hover" || revealer.element !== element) this.#revealed.delete(node);
    }
    if (byPointer) this.#trail = [];
    return found;
  }

  #revealerOf(element: Element, rules: HoverRule[]): Revealer | undefined {
    for (const part of selfAndAncestors(element)) {
      const revealer = this.#revealed.get(part);
      if (revealer?.element.isConnected && !contains(part, revealer.element) && isVisible(part))
        return revealer;
      if (!isShownByHover(part, rules)) continue;
      // The menu would have closed, had the pointer come in from anywhere but its trigger.
      const entered = this.#trail.lastIndexOf(element);
      const earlier = entered < 0 ? this.#trail : this.#trail.slice(0, entered);
      const trigger = earlier.findLast((one) => !contains(part, one) && one.isConnected);
      if (trigger) return { element: trigger, by: "hover" };
    }
    return undefined;
  }

  #watch(revealer: Revealer): () => void {
    const revealed = this.#revealed;
    if (revealed.size > MOST_REMEMBERED) revealed.clear();
    // A menu that shows when a class is set around it does not change itself.
    for (const one of around(revealer.element)) {
      // What a click is about to show owes nothing to the pointer that passes meanwhile.
      const isClaimed = revealer.by === "hover" && revealed.get(one)?.by === "click";
      if (!isClaimed && !isVisible(one)) revealed.set(one, revealer);
    }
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

/** Whether an element was put on show, rather than highlighted. */
function mayShow({ attributeName, target }: MutationRecord): boolean {
  if (attributeName === "hidden" || attributeName === "open") return true;
  const floats = () => /absolute|fixed/.test(getComputedStyle(target as Element).position);
  return (attributeName === "class" || attributeName === "style") && floats();
}

function around(element: Element): Element[] {
  const children = Array.prototype.slice.call(read(element, "children"), 0, CHILDREN_SAMPLED);
  const siblings = nearby(element).flatMap((one) => SIDES.flatMap((side) => read(one, side) ?? []));
  return [...children, ...siblings];
}
