import { ancestors, attribute, type Element } from "../../../html/tree.ts";
import { attributeSelector } from "../../../selector/escape.ts";
import { isStableId } from "../../../selector/parts/stability.ts";
import { pathExpr, payloadExpr } from "../../elixir/params.ts";
import { type Call, call, string } from "../../elixir/syntax.ts";
import { plainText } from "../../evidence/content.ts";
import {
  agree,
  type EventMessage,
  type Message,
  realDifferences,
  sameHandler,
} from "../../evidence/messages.ts";
import { joined, type Locator, ladder, uniquely, wordsOf } from "../../ladder/index.ts";
import { only, select } from "../../select.ts";
import { extraArgs, throughForm } from "./forms.ts";
import { eventsOf, findElement, nestedViewOf } from "./model.ts";
import { type Sending, sourcesOf, type ViewOccasion } from "./occasion.ts";

/** LiveViewTest's way to send the first message: through its element, or else to the view itself. */
export function sendFromView(occasion: ViewOccasion): Sending | undefined {
  const { messages, page, scene, script } = occasion;
  const [message] = messages;
  if (!message) return undefined;
  if (message.kind !== "event") {
    const patch = () => ({
      stages: [call("render_patch", pathExpr(message.url, occasion))],
      count: 1,
    });
    return (
      throughElement(occasion, "click", page.root) ??
      (message.kind === "patch" ? patch() : undefined)
    );
  }
  const root =
    (message.view && only(select(page.root, attributeSelector("id", message.view)))) || page.root;
  const views =
    root === page.root
      ? []
      : [root, ...ancestors(root)].filter(
          (each) => each !== page.root && "data-phx-session" in each.attribs,
        );
  const ids =
    views.length > 0
      ? views.map((each) => each.attribs.id ?? "").reverse()
      : [message.view ?? []].flat();
  if (!ids.every(isStableId)) {
    script.verdicts.warn(
      scene,
      "This step's nested LiveView has a generated id. Put the test's own in its place.",
    );
  }
  const isForm = message.type === "change" || message.type === "submit";
  const sending =
    (isForm
      ? throughForm(occasion, message, root)
      : throughElement(occasion, message.type, root)) ?? toView(occasion, message, root);
  return {
    ...sending,
    stages: [...ids.map((id) => call("find_live_child", string(id))), ...sending.stages],
  };
}

function throughElement(occasion: ViewOccasion, type: string, root: Element): Sending | undefined {
  const { messages, page, script, scene } = occasion;
  const [message] = messages as [Message];
  const view = message.kind === "event" ? message.view : undefined;
  for (const element of type === "hook" ? [] : sourcesOf(occasion, type, root)) {
    const [plain] = eventsOf(element, type, page, { view }) ?? [];
    if (!plain || !sameHandler(plain, message) || attribute(element, "data-method")) continue;
    if ((nestedViewOf(element, page) ?? page.root) !== root && message.kind === "event") continue;
    const lacking = realDifferences(plain, message);
    const extra = new Map(
      "values" in message ? [...message.values].filter(([name]) => lacking.includes(name)) : [],
    );
    const simulated = eventsOf(element, type, page, { view, extra }) ?? [];
    const locator = agree(simulated, messages) && locate(element, occasion, root);
    if (!locator) continue;
    script.judge(scene, locator, element === scene.element);
    const render = call(
      `render_${type}`,
      ...(extra.size > 0 ? [payloadExpr(extra, occasion)] : []),
    );
    return { stages: [elementCall(locator, element), render], count: simulated.length, element };
  }
  return undefined;
}

function locate(
  element: Element,
  { page, script }: ViewOccasion,
  root: Element,
): Locator | undefined {
  const texts = wordsOf(element, plainText, script.evidence);
  for (const locator of ladder(element, texts, page, script.evidence)) {
    const within = locator.scope?.element ?? root;
    const inView = within === root || ancestors(within).includes(root);
    if (inView && findElement(within, locator.selector ?? element.name, locator.text) === element)
      return locator;
  }
  return undefined;
}

function elementCall(locator: Locator, element: Element): Call {
  return call(
    "element",
    string(joined(locator, element.name)),
    ...(locator.text ? [string(locator.text)] : []),
  );
}

/** For what no element can send: portal content, hooks, a key that must be left out. */
function toView(occasion: ViewOccasion, message: EventMessage, root: Element): Sending {
  const { type, event, values, component } = message;
  const { page, script, scene } = occasion;
  const stages: Call[] = [];
  if (component !== undefined) {
    const selector = attributeSelector("data-phx-component", String(component));
    const [target] = select(root, selector);
    const found = target && uniquely(target, page, script.evidence, root);
    if (!found)
      script.verdicts.warn(
        scene,
        "The test cannot name this step's component, and its number may differ. Give its root element an id.",
      );
    stages.push(call("with_target", found ? string(found.selector) : String(component)));
  }
  const isForm = type === "change" || type === "submit";
  const args = isForm ? extraArgs(values, message, occasion) : [payloadExpr(values, occasion)];
  const known = /^(click|change|submit|keydown|keyup|blur|focus)$/.test(type);
  stages.push(call(`render_${known ? type : "hook"}`, string(event), ...args));
  script.verdicts.note(
    scene,
    "No element that the test can see sends this event, so it goes straight to the view.",
  );
  return { stages, count: 1 };
}
