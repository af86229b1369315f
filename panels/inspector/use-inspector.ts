import { useEffect, useState } from "preact/hooks";
import browser from "webextension-polyfill";
import { AccessError, askPage, inspectSelectedNode } from "../../src/extension/inspector/client.ts";
import type {
  InspectorBroadcasts,
  InspectorState,
} from "../../src/extension/inspector/protocol.ts";
import { listen } from "../../src/extension/messages.ts";
import type { TabError } from "../../src/extension/tab-error.ts";
import { useSettings } from "../shared/hooks/use-settings.ts";

export type InspectorHost = "popup" | "sidebar" | "panel";

const IDLE = { picking: false };
const PICKER_KEYS = /^(Arrow(Up|Down|Left|Right)|Enter|Escape)$/;

/** The tab's inspected element and picker state, kept up to date. */
export function useInspector(tabId: number, place: InspectorHost) {
  const [state, setState] = useState<InspectorState>(IDLE);
  const [{ testIdAttribute }] = useSettings();
  const [problem, setProblem] = useState<TabError>();

  /** Shows why a command failed, if it does. */
  function attempt(work: Promise<unknown>): void {
    work.then(
      () => setProblem(undefined),
      (error: Error) =>
        setProblem(error instanceof AccessError ? error.details : { message: error.message }),
    );
  }

  useEffect(() => {
    let latest = 0;
    async function refresh(): Promise<void> {
      const turn = ++latest;
      const answer = await askPage(tabId, "inspection").catch(() => undefined);
      if (turn === latest) setState(answer ?? IDLE);
    }
    const follow = () => attempt(inspectSelectedNode(tabId));
    const { panels, network } = browser.devtools ?? {};
    void refresh();
    if (place === "sidebar") follow();
    panels?.elements.onSelectionChanged.addListener(follow);
    network?.onNavigated.addListener(refresh);
    const stopListening = listen<InspectorBroadcasts>({
      inspected: (tab) => void (tab.tabId === tabId && refresh()),
    });
    return () => {
      stopListening();
      panels?.elements.onSelectionChanged.removeListener(follow);
      network?.onNavigated.removeListener(refresh);
    };
  }, [tabId, place]);

  // Every command carries the test id setting, so this makes the page update its selectors.
  useEffect(() => void askPage(tabId, "inspection").catch(() => {}), [tabId, testIdAttribute]);

  // Devtools keep the focus during picking, so the picker's keys are forwarded to the page.
  useEffect(() => {
    if (!state.picking) return;
    const forward = (event: KeyboardEvent) => {
      if (!PICKER_KEYS.test(event.key)) return;
      event.preventDefault();
      event.stopImmediatePropagation();
      attempt(askPage(tabId, "pressKey", event.key));
    };
    addEventListener("keydown", forward, true);
    return () => removeEventListener("keydown", forward, true);
  }, [tabId, state.picking]);

  return { ...state, problem, attempt, dismiss: () => setProblem(undefined) };
}
