import type { JSX } from "preact";
import { askPage } from "../../src/extension/inspector/client.ts";
import { Icon } from "../shared/components/icon.tsx";
import { Notice } from "../shared/components/notice.tsx";
import { Candidates } from "./candidates.tsx";
import { Chain } from "./chain.tsx";
import { Lines } from "./lines.tsx";
import { Query } from "./query.tsx";
import { type InspectorHost, useInspector } from "./use-inspector.ts";
import "./inspector.css";

export function Inspector({ tabId, place }: { tabId: number; place: InspectorHost }): JSX.Element {
  const { picking, inspection, problem, attempt, dismiss } = useInspector(tabId, place);
  const inPopup = place === "popup";

  async function togglePicker(): Promise<void> {
    if (picking) return askPage(tabId, "pressKey", "Escape");
    await askPage(tabId, "pick", { reopenPopup: inPopup });
    // An open popup would cover the page, and the first click would only close it.
    if (inPopup) close();
  }

  return (
    <section class="inspector" aria-label="Inspector">
      <Query tabId={tabId} attempt={attempt}>
        <button
          type="button"
          id="pick"
          aria-pressed={picking}
          onClick={() => attempt(togglePicker())}
        >
          <Icon name="pick" />
          Pick
        </button>
      </Query>
      {problem && <Notice {...problem} onClose={dismiss} />}
      {inspection && !problem ? (
        <div class="findings">
          <Chain
            inspection={inspection}
            onSelect={(levels) => attempt(askPage(tabId, "selectAncestor", levels))}
          />
          <Lines tabId={tabId} inspection={inspection} />
          <Candidates candidates={inspection.candidates} />
        </div>
      ) : (
        <div class="empty">
          <h1>{picking ? "Click an element in the page" : "No element yet"}</h1>
          <p>
            {picking
              ? "The arrow keys go to its parent, child and siblings. Escape cancels."
              : `Press Pick${inPopup ? "" : ", or select a node in the element tree,"} to get selectors and lines for a test.`}
          </p>
        </div>
      )}
    </section>
  );
}
