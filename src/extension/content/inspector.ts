import { followRoute } from "../../capture/picker/geometry.ts";
import { showMatches } from "../../capture/picker/matches.ts";
import { Picker } from "../../capture/picker/picker.ts";
import { type Inspection, inspect, pageSource } from "../../capture/picker/report.ts";
import { shared } from "../../capture/shared.ts";
import { read } from "../../selector/live-tree.ts";
import { isAttributeName, type SelectorOptions } from "../../selector/options.ts";
import { TEST_ID_ATTRIBUTES } from "../../selector/parts/describe.ts";
import { type InspectorCommands, QUERY_REPEAT_MS } from "../inspector/protocol.ts";
import { listen, send } from "../messages.ts";

let testIdAttribute = "";
let picker: Picker | undefined;
let chosen: { element: Element; inspection: Inspection } | undefined;

// Two panels may inject this script at the same time, and only one copy may listen.
shared.stopInspector ??= listen<InspectorCommands>({
  inspection: () => ({ picking: picker !== undefined, inspection: chosen?.inspection }),
  pressKey: (key) => picker?.press(key),
  pageSource: ({ askServer }) => pageSource(askServer),
  query: (selector) => showMatches(selector, chosen?.element, 2 * QUERY_REPEAT_MS),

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
  // The setting may be half typed, and so not a valid attribute name.
  const own = [testIdAttribute].filter(isAttributeName);
  return { testIdAttributes: [...new Set([...own, ...TEST_ID_ATTRIBUTES])] };
}

function choose(element: Element | undefined, reopenPopup = false): void {
  if (element) chosen = { element, inspection: inspect(element, selectorOptions()) };
  // It fails if the extension has been unloaded.
  send("inspectorChanged", { reopenPopup }).catch(() => {});
}
