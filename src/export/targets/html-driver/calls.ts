import { decode, type Values } from "../../../analysis/messages/values.ts";
import { only, select } from "../../../analysis/pages/select.ts";
import type { Element } from "../../../html/tree.ts";
import { flokiWords } from "../../../libraries/floki/tree.ts";
import { linksWithText, renderedValues } from "../../../libraries/html-driver.ts";
import { findLocator, selectorOf } from "../../../locators/index.ts";
import type { CandidateLocator } from "../../../locators/locator.ts";
import { linkOf, type RequestContext, sends } from "../../elixir/http/requests.ts";
import { flatParams, paramsArgs, valuesToGive } from "../../elixir/params.ts";
import { asKeywords, type Call, call, type Expr, string } from "../../elixir/syntax/nodes.ts";

/** The best locator whose only match is the element, as the one argument that the driver takes. */
function nameOf(element: Element, texts: string[], context: RequestContext): Expr | undefined {
  const { page, step, test } = context;
  const selectorIn = (locator: CandidateLocator) =>
    (locator.scope || locator.selector) && selectorOf(locator, element.name);
  const locator = findLocator(element, texts, page, test.analysis, (each) => {
    const selector = selectorIn(each);
    const found = selector ? select(page.root, selector) : linksWithText(page, each.text);
    // A direct request is sturdier than a position.
    return only(found) === element && !each.fragile;
  });
  if (locator) test.planContext.reportLocator(step, locator, element === context.element);
  return locator && string(selectorIn(locator) || locator.text);
}

export function click(context: RequestContext): Call[] | undefined {
  const link = linkOf(context);
  if (!link || !sends(context, "get", link.attribs.href)) return undefined;
  const name = nameOf(link, flokiWords(link, context.test.analysis), context);
  return name ? [call("Link.new", name), call("Link.click")] : undefined;
}

export function submit(context: RequestContext): Call[] | undefined {
  const { form, message, page } = context;
  const wire = form?.attribs.method?.toLowerCase() ?? "get";
  if (!form || !/^(get|post)$/.test(wire)) return undefined;
  const rendered = renderedValues(form);
  const isGet = wire === "get";
  // The driver encodes GET names unchanged, and never nests a POST's `post[title]` into a map.
  const isSent = (name: string) => (isGet ? !name.endsWith("[]") : !name.includes("["));
  const defaults = decode([...rendered].filter(([name]) => isSent(name)));
  const given = valuesToGive(context, defaults);
  const spare = [...(isGet ? decode(rendered) : defaults).keys()].filter(
    (name) =>
      !message.values.has(name) && ![...given.keys()].some((each) => each.startsWith(`${name}[`)),
  );
  if (isGet && ![...given.keys()].every(isSent)) return undefined;
  const values: Values = new Map(
    [...defaults, ...given].filter(([name]) => message.values.has(name)),
  );
  const method = isGet ? wire : (rendered.get("_method") ?? wire);
  if (!sends(context, method, form.attribs.action ?? page.url.pathname, values)) return undefined;
  const name = nameOf(form, [], context);
  if (!name) return undefined;
  const fields = isGet ? asKeywords(flatParams([...given], context)) : paramsArgs(given, context);
  return [
    call("Form.new", name),
    ...(given.size > 0 ? [call("Form.fill", ...fields)] : []),
    ...spare.map((each) => call("Form.uncheck", string(each))),
    call("Form.submit"),
  ];
}
