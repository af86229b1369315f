import type { JSX } from "preact";
import { useContext, useMemo, useState } from "preact/hooks";
import {
  closerSide,
  type Side,
  seenTrees,
  snapshotAt,
} from "../../src/extension/project/seen-page.ts";
import type { Element } from "../../src/html/tree.ts";
import type { SeenPage } from "../../src/project/results.ts";
import type { Recording, Step } from "../../src/recording/format.ts";
import { elementAt } from "../../src/recording/pages/address.ts";
import { elementOf, type Trees, treesOf } from "../../src/recording/pages/snapshot.ts";
import type { Offer } from "../../src/repair/steps/offer.ts";
import { sameElementIn } from "../../src/repair/steps/same-element.ts";
import { inertPage } from "../preview/inert-page.ts";
import { PageFrame } from "../preview/page-frame.tsx";
import { IconButton } from "../shared/components/icon-button.tsx";
import { ProjectContext } from "./with-project.tsx";

interface Props {
  recording: Recording;
  step: Step;
  seen: SeenPage;
  offer?: Offer;
  onClose(): void;
}

/** The page that the test saw at its failed step, beside the recorded one. */
export function FailurePages({ recording, step, seen, offer, onClose }: Props): JSX.Element {
  const { origin } = useContext(ProjectContext);
  const closer = useMemo(() => closerSide(recording, step, seen), [step, seen]);
  const [side = closer, setSide] = useState<Side>();
  const snapshot = snapshotAt(step, side);
  const url = snapshot?.url ?? "about:blank";
  // As in the preview, styles and images load only from the tab's own origin.
  const trusted = URL.parse(url)?.origin === origin;
  const pages = useMemo(() => {
    const recorded = snapshot?.page ? treesOf(recording, snapshot) : undefined;
    const target = step.type !== "visit" && side === "before" ? step.target : undefined;
    const trees = seenTrees(seen, recorded);
    const shown = (each: Trees, marked?: Element) => ({
      content: inertPage(each, url, trusted),
      marked,
    });
    const old = recorded && target && elementOf(recorded, target);
    // Mark the proposed replacement for the target, or else the target if it is still there.
    const [root, node] = [trees.view ?? trees.page, offer?.proposals[0]?.node];
    const now = node ? elementAt(root, node) : old && sameElementIn(root, old);
    return { seen: shown(trees, now), recorded: recorded && shown(recorded, old) };
  }, [snapshot, seen, trusted, offer]);

  return (
    <section class="pane preview-pane" aria-label="Pages at the failure">
      <div class="compared">
        <div class="pane">
          <div class="toolbar">
            <h2>The test saw</h2>
          </div>
          <div class="zoomed-out">
            <PageFrame id="seen-page" title="The page that the test saw" {...pages.seen} />
          </div>
        </div>
        <div class="pane">
          <div class="toolbar">
            <h2>Recorded</h2>
            {(["before", "after"] as const).map((each) => (
              <button
                key={each}
                type="button"
                aria-pressed={side === each}
                disabled={!snapshotAt(step, each)}
                onClick={() => setSide(each)}
              >
                {each === "before" ? "Before" : "After"}
              </button>
            ))}
            <IconButton icon="close" label="Close the pages" onClick={onClose} />
          </div>
          {pages.recorded ? (
            <div class="zoomed-out">
              <PageFrame id="recorded-page" {...pages.recorded} />
            </div>
          ) : (
            <div class="empty">
              <p>The recording has no HTML for this moment.</p>
            </div>
          )}
        </div>
      </div>
    </section>
  );
}
