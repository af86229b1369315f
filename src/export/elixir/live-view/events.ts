import {
  differingParams,
  type EventMessage,
  messagesMatch,
  sameHandler,
  valuesIn,
} from "../../../analysis/messages/messages.ts";
import { plainText } from "../../../analysis/pages/content.ts";
import { only, select } from "../../../analysis/pages/select.ts";
import { ancestors, attribute, contains, type Element } from "../../../html/tree.ts";
import { eventsOf, findInView, nestedViewOf } from "../../../libraries/live-view-test.ts";
import { findLocator, selectorOf, uniqueLocator, wordsOf } from "../../../locators/index.ts";
import { attributeSelector } from "../../../selector/escape.ts";
import { isStableId } from "../../../selector/parts/stability.ts";
import { type MessageCalls, pathExpr, payloadExpr } from "../params.ts";
import { type Call, call, string, strings } from "../syntax/nodes.ts";
import { sourcesOf, type ViewContext } from "./context.ts";
import { extraArgs, formCalls } from "./forms.ts";
import { liveSelectCall } from "./live-select.ts";

/** LiveViewTest's way to send the first message: through its element, or else to the view itself. */
export function sendFromView(context: ViewContext): MessageCalls | undefined {
  const { message, page, step, test } = context;
  if (message.kind !== "event") {
    const clicked = elementCalls(context, "click", page.root);
    if (clicked || message.kind !== "patch") return clicked;
    return { calls: [call("render_patch", pathExpr(message.url, context))], count: 1 };
  }
  const { view, liveSelect, type } = message;
  const root = (view && only(select(page.root, attributeSelector("id", view)))) || page.root;
  const ids = nestedViewIds(root, context) ?? [view ?? []].flat();
  if (!ids.every(isStableId)) test.planContext.report(step, { kind: "generated-view-id" });
  const isForm = type === "change" || type === "submit";
  const { calls, count } =
    (liveSelect && { calls: [liveSelectCall(context, message, liveSelect)], count: 1 }) ??
    (isForm ? formCalls(context, message, root) : elementCalls(context, type, root)) ??
    viewCalls(context, message, root);
  return { calls: [...ids.map((id) => call("find_live_child", string(id))), ...calls], count };
}

/** The ids of the nested views down to `root`, outermost first. */
function nestedViewIds(root: Element, { page }: ViewContext): string[] | undefined {
  const around = root === page.root ? [] : [root, ...ancestors(root)];
  const views = around.filter((each) => each !== page.root && "data-phx-session" in each.attribs);
  return views.length > 0 ? views.map((each) => each.attribs.id ?? "").reverse() : undefined;
}

function elementCalls(context: ViewContext, type: string, root: Element): MessageCalls | undefined {
  const { message, messages, page, test, step } = context;
  const view = message.kind === "event" ? message.view : undefined;
  for (const element of type === "hook" ? [] : sourcesOf(context, type, root)) {
    const [plain] = eventsOf(element, type, page, { view }) ?? [];
    if (!plain || !sameHandler(plain, message) || attribute(element, "data-method")) continue;
    if ((nestedViewOf(element, page) ?? page.root) !== root && message.kind === "event") continue;
    const lacking = differingParams(plain, message);
    const extra = new Map([...valuesIn(message)].filter(([name]) => lacking.includes(name)));
    const simulated = eventsOf(element, type, page, { view, extra }) ?? [];
    const locator = messagesMatch(simulated, messages) && locate(element, context, root);
    if (!locator) continue;
    test.planContext.reportLocator(step, locator, element === step.element);
    const render = call(`render_${type}`, ...(extra.size > 0 ? [payloadExpr(extra, context)] : []));
    const names = strings(selectorOf(locator, element.name), locator.text || undefined);
    return { calls: [call("element", ...names), render], count: simulated.length };
  }
  return undefined;
}

function locate(element: Element, { page, test }: ViewContext, root: Element) {
  const texts = wordsOf(element, plainText, test.analysis);
  return findLocator(element, texts, page, test.analysis, ({ scope, selector, text }) => {
    const within = scope?.element ?? root;
    const found = findInView(within, selector ?? element.name, text, test.features);
    return found === element && contains(root, within);
  });
}

/** Sends an event straight to the view, for portal content, hooks, or a param to leave out. */
function viewCalls(context: ViewContext, message: EventMessage, root: Element): MessageCalls {
  const { type, event, values, component } = message;
  const { page, test, step } = context;
  const calls: Call[] = [];
  if (component !== undefined) {
    const selector = attributeSelector("data-phx-component", String(component));
    const [target] = select(root, selector);
    const found = target && uniqueLocator(target, page, test.analysis, root);
    if (!found) test.planContext.report(step, { kind: "unnamed-component" });
    calls.push(call("with_target", found ? string(found.selector) : String(component)));
  }
  const isForm = type === "change" || type === "submit";
  const args = isForm ? extraArgs(values, message, context) : [payloadExpr(values, context)];
  const known = /^(click|change|submit|keydown|keyup|blur|focus)$/.test(type);
  calls.push(call(`render_${known ? type : "hook"}`, string(event), ...args));
  test.planContext.report(step, { kind: "event-to-view" });
  return { calls, count: 1 };
}
