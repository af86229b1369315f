import { ancestors, type Element } from "../../../html/tree.ts";
import type { Writing } from "../../elixir/params.ts";
import type { Call } from "../../elixir/syntax.ts";
import type { Message } from "../../evidence/messages.ts";
import type { TestPage } from "../../evidence/pages.ts";
import { allElements } from "../../select.ts";
import { bindingOf } from "./model.ts";

/** Calls to pipe a view through, and how many of the recorded messages they send. */
export interface Sending {
  stages: Call[];
  count: number;
  /** The element that they name. */
  element?: Element;
}

/** A view, and the messages that are to be sent from it. */
export interface ViewOccasion extends Writing {
  page: TestPage;
  messages: Message[];
}

/** Nearest the target first: an event may come from an ancestor, or from the field that lost focus. */
export function sourcesOf({ scene, page }: ViewOccasion, type: string, root: Element): Element[] {
  const near =
    scene.element && scene.page === page ? [scene.element, ...ancestors(scene.element)] : [];
  const reachable = new Set(allElements(root));
  const bound = type === "click" ? [] : allElements(root).filter((each) => bindingOf(each, type));
  return [...new Set([...near, ...bound])].filter((each) => each !== root && reachable.has(each));
}
