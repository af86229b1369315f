import {
  messagesMatch,
  type RequestMessage,
  request,
} from "../../../analysis/messages/messages.ts";
import type { Values } from "../../../analysis/messages/values.ts";
import { appUrl, type TestPage } from "../../../analysis/pages/test-page.ts";
import { type AnalyzedStep, foundAt } from "../../../analysis/steps.ts";
import type { Element } from "../../../html/tree.ts";
import { flokiCounterpart } from "../../../libraries/floki/tree.ts";
import { closest } from "../../../page/lookup.ts";
import type { CodeContext } from "../params.ts";

/** A request to write with a library's own calls, from a page that Floki has parsed. */
export interface RequestContext extends CodeContext {
  message: RequestMessage;
  page: TestPage;
  /** What the person acted on, and its form, in that page. */
  element?: Element;
  form?: Element;
  /** The names of the fields that the person edited. */
  edited: Set<string | undefined>;
}

/** The step's target in Floki's tree of the response, which holds a LiveView's root layout too. */
export function targetInFlokiTree(step: AnalyzedStep, parsed: TestPage) {
  const { page } = step;
  const address = step.type !== "visit" && !step.target.frame && step.target.node;
  const { element, form }: Partial<AnalyzedStep> =
    address && page?.document ? foundAt(page.document, address) : {};
  return {
    element: element && flokiCounterpart(element, parsed),
    form: form && flokiCounterpart(form, parsed),
  };
}

/** The link that a click was in. */
export function linkOf({ step, element }: RequestContext): Element | undefined {
  return step.type === "click" && element ? closest(element, "a") : undefined;
}

/** Whether a request to `href` with these values is the recorded one. */
export function sends(
  { message, page }: Pick<RequestContext, "message" | "page">,
  method: string,
  href: string | undefined,
  values: Values = new Map(),
): boolean {
  const url = appUrl(href, page);
  if (!url) return false;
  const simulated = request(method, url);
  return messagesMatch(
    [{ ...simulated, values: new Map([...simulated.values, ...values]) }],
    [message],
  );
}
