import type { Element } from "../../html/tree.ts";
import { closest } from "../../page/page.ts";
import type { Writing } from "../elixir/params.ts";
import { agree, type RequestMessage, request } from "../evidence/messages.ts";
import type { TestPage } from "../evidence/pages.ts";
import { appUrl } from "../evidence/pages.ts";
import { foundAt, type Scene } from "../evidence/scenes.ts";
import { differences, type Values } from "../evidence/values.ts";
import { counterpart } from "../floki/tree.ts";

/** A request to be said in a library's own words, from a page that Floki has parsed. */
export interface Occasion extends Writing {
  message: RequestMessage;
  page: TestPage;
  /** What the person acted on, and its form, in that page. */
  element?: Element;
  form?: Element;
  /** The names of the fields that the person edited. */
  edited: Set<string | undefined>;
}

/** The step's target in Floki's tree of the response, which holds a LiveView's root layout too. */
export function targetIn({ step, page }: Scene, parsed: TestPage) {
  const address = step.type !== "visit" && !step.target.frame && step.target.node;
  const { element, form }: Partial<Scene> =
    address && page?.document ? foundAt(page.document, address) : {};
  return {
    element: element && counterpart(element, parsed),
    form: form && counterpart(form, parsed),
  };
}

/** The link that a click was in. */
export function linkOf({ element }: Pick<Occasion, "element">): Element | undefined {
  return element && closest(element, ({ name }) => name === "a");
}

/** Whether a request to `href` with these values is the recorded one. */
export function sends(
  { message, page }: Pick<Occasion, "message" | "page">,
  method: string,
  href: string | undefined,
  values: Values = new Map(),
): boolean {
  const url = appUrl(href, page);
  if (!url) return false;
  const simulated = request(method, url);
  return agree([{ ...simulated, values: new Map([...simulated.values, ...values]) }], [message]);
}

/** The values to pass to a form that has these defaults: those that differ, and those typed. */
export function valuesToGive({ message, edited }: Occasion, defaults: Values): Values {
  const differing = new Set(differences(defaults, message.values));
  return new Map([...message.values].filter(([name]) => differing.has(name) || edited.has(name)));
}
