import { Picker } from "../../capture/picker.ts";
import { followRoute, OVERLAY_TAG } from "../../capture/picker-geometry.ts";
import { Overlay } from "../../capture/picker-overlay.ts";
import { type Inspection, inspect, pageSource } from "../../capture/picker-report.ts";
import { TEST_ID_ATTRIBUTES } from "../../selector/describe.ts";
import { queryAll, read, rootOf } from "../../selector/live-tree.ts";
import { isAttributeName, type SelectorOptions } from "../../selector/survey.ts";
import { type InspectorCommands, QUERY_REPEAT_MS } from "../inspector/protocol.ts";
import { listen, send } from "../messages.ts";

let testIdAttribute = "";
let picker: Picker | undefined;
let chosen: { element: Element; inspection: Inspection } | undefined;
let matches:
  | { selector: string; overlay: Overlay; expiry: ReturnType<typeof setTimeout> }
  | undefined;

// Two views may ask for this script at the same moment.
const shared = globalThis as { pipewrightInspector?: () => void };
shared.pipewrightInspector ??= listen<InspectorCommands>({
  inspection: () => ({ picking: picker !== undefined, inspection: chosen?.inspection }),
  pressKey: (key) => picker?.press(key),
  pageSource: ({ askServer }) => pageSource(askServer),
  query,

  setTestIdAttribute(name) {
    if (name === testIdAttribute) return;
    testIdAttribute = name;
    if (chosen?.element.isConnected) choose(chosen.element);
  },

  pick({ reopenPopup }) {
    picker ??= new Picker(selectorOptions(), (picked) => {
      picker = undefined;
      choose(picked, reopenPopup && picked !== undefined);
    });
    choose(undefined);
  },

  selectRoute(route) {
    const element = followRoute(route);
    if (!element) throw new Error("This element is in a closed shadow root, or has left the page.");
    choose(element);
  },

  selectAncestor(levels) {
    let element = chosen?.element;
    if (!element?.isConnected) throw new Error("This element has left the page. Pick it again.");
    for (let level = 0; level < levels; level++)
      element = read(element, "parentElement") ?? element;
    choose(element);
  },
});

function selectorOptions(): SelectorOptions {
  // A name that is still being typed may not be valid.
  const own = [testIdAttribute].filter(isAttributeName);
  return { testIdAttributes: [...new Set([...own, ...TEST_ID_ATTRIBUTES])] };
}

function choose(element: Element | undefined, reopenPopup = false): void {
  if (element) chosen = { element, inspection: inspect(element, selectorOptions()) };
  // It fails if the extension has been unloaded.
  send("inspectorChanged", { reopenPopup }).catch(() => {});
}

function query(selector: string): { count: number } | { error: string } {
  const isNew = selector !== matches?.selector;
  clearMatches();
  if (selector.trim() === "") return { count: 0 };
  // The chosen element's selectors are relative to its own frame or shadow root.
  const roots = new Set([
    document,
    chosen?.element.isConnected ? rootOf(chosen.element) : document,
  ]);
  let found: Element[];
  try {
    found = [...roots].flatMap((root) => [...queryAll(root, selector)]);
  } catch {
    return { error: whyInvalid(selector) };
  }
  found = found.filter((element) => element.localName !== OVERLAY_TAG);

  const overlay = new Overlay();
  overlay.show(found);
  matches = { selector, overlay, expiry: setTimeout(clearMatches, 2 * QUERY_REPEAT_MS) };
  if (isNew && found.length === 1)
    Element.prototype.scrollIntoView.call(found[0], { block: "nearest" });
  return { count: found.length };
}

function clearMatches(): void {
  clearTimeout(matches?.expiry);
  matches?.overlay.remove();
  matches = undefined;
}

/** Browsers only say that a selector is invalid, so name the usual causes. */
function whyInvalid(selector: string): string {
  const bare = selector.replace(/"[^"]*"|'[^']*'/g, '""').trim();
  const textTest = /:([\w-]*(contains|text))\(/.exec(bare)?.[1];
  const causes: [unknown, string][] = [
    [/^\.?\//.test(bare), "this looks like XPath"],
    [textTest, `browsers have no :${textTest}()`],
    [/^[>+~,]|[>+~,]$/.test(bare), "it needs something on both sides of each >, +, ~ or comma"],
    [/[#.]-?\d/.test(bare), 'an id or class cannot start with a digit here; write [id="1st"]'],
    [/\[[^\]"]*=\s*(\d|[^\]"]*[^\w\s\]"-])/.test(bare), "put the attribute's value in quotes"],
    [/:/.test(bare), "check each :pseudo-class, and write a colon in a name as \\:"],
  ];
  const cause = causes.find(([applies]) => applies)?.[1];
  return `Not a valid CSS selector${cause ? `: ${cause}` : ""}.`;
}
