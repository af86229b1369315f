import browser from "webextension-polyfill";
import { send } from "../messages.ts";
import type { TabError } from "../tab-error.ts";
import type { InspectorCommands } from "./protocol.ts";

/** The page cannot be inspected, or not yet. */
export class AccessError extends Error {
  constructor(readonly details: TabError) {
    super(details.message);
  }
}

/** Resolves to undefined if the page is gone, or has never been inspected. */
export async function askPage<Name extends keyof InspectorCommands>(
  tabId: number,
  name: Name,
  ...[payload]: Parameters<InspectorCommands[Name]>
): Promise<ReturnType<InspectorCommands[Name]> | undefined> {
  const { result, error } = await send("relay", { tabId, name, payload });
  if (error) throw new AccessError(error);
  return (result ?? undefined) as ReturnType<InspectorCommands[Name]> | undefined;
}

/** Inspects the node that is selected in devtools' element tree. */
export async function inspectSelectedNode(tabId: number): Promise<void> {
  const code = `JSON.stringify((${routeTo})(typeof $0 === "undefined" ? null : $0))`;
  const answer: unknown = await browser.devtools.inspectedWindow.eval(code).catch(() => undefined);
  // Firefox gives a value and an error in a pair; Chromium gives the value or rejects.
  const json = Array.isArray(answer) ? answer[0] : answer;
  if (typeof json !== "string")
    throw new Error("This node is out of reach, as in another site's frame.");
  const route: number[] = JSON.parse(json);
  if (route.length > 0) await askPage(tabId, "selectRoute", route);
}

/** Runs in the page, so it must be self-contained. Content scripts cannot see `$0` in Firefox. */
function routeTo(selected: Node | null): number[] {
  const get = (node: object, key: string) => Reflect.get(Object.getPrototypeOf(node), key, node);
  const route: number[] = [];
  for (let node = selected; node && node !== document; ) {
    const type = get(node, "nodeType");
    const parent = get(node, "parentNode");
    if (type === 1 && !parent) return [];
    if (type === 1) route.unshift([...get(parent, "children")].indexOf(node));
    else if (!parent) route.unshift(-1);
    node = parent ?? (type === 9 ? get(node, "defaultView").frameElement : get(node, "host"));
  }
  while (route.at(-1) === -1) route.pop();
  return route;
}
