import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { send } from "../../src/extension/messages.ts";
import type { Element } from "../../src/html/tree.ts";
import { annotate, retarget } from "../../src/recording/editing/edit.ts";
import type { Check } from "../../src/recording/format.ts";
import { elementOf, targetFor, treesOf } from "../../src/recording/pages/snapshot.ts";
import type { StepProps } from "../editor/step-editor.tsx";
import { Icon } from "../shared/components/icon.tsx";
import { IconButton } from "../shared/components/icon-button.tsx";
import { CheckForm } from "./check-form.tsx";
import { PageFrame } from "./page-frame.tsx";
import { PickBar } from "./pick-bar.tsx";
import { sandboxOf } from "./sandbox.ts";
import "./preview.css";

/** What an element is being picked for. */
export type Purpose = "target" | "check";

interface Props extends StepProps {
  tabId: number;
  purpose?: Purpose;
  onPicked(): void;
  onClose(): void;
}

/** The page of a step as the test sees it, with the target marked. */
export function Preview({ tabId, purpose, onPicked, onClose, ...props }: Props): JSX.Element {
  const { recording, index, step, verdict, onEdit } = props;
  const gesture = step.type === "visit" ? undefined : step;
  const [chosenSide, setSide] = useState<"before" | "after">("before");
  const [picked, setPicked] = useState<Element>();
  const [tabOrigin, setTabOrigin] = useState<string>();
  useEffect(() => void send("origin", { tabId }).then(setTabOrigin), [tabId]);
  useEffect(() => setSide(purpose === "check" ? "after" : "before"), [purpose]);

  const side = gesture ? chosenSide : "after";
  const snapshot = side === "before" ? gesture?.before : step.effect.after;
  const { url = "", page, view } = snapshot ?? {};
  const trees = useMemo(
    () => (snapshot && page ? treesOf(recording, snapshot) : undefined),
    [page, view],
  );
  // Someone else's recording must not make us send requests to a host that it names.
  const trusted = URL.parse(url)?.origin === tabOrigin;
  const sandbox = useMemo(() => trees && sandboxOf(trees, url, trusted), [trees, url, trusted]);
  useEffect(() => setPicked(undefined), [trees, purpose]);
  const target =
    trees && gesture && side === "before" ? elementOf(trees, gesture.target) : undefined;

  function retargetTo(element: Element): void {
    if (trees) onEdit(retarget(recording, index, targetFor(trees, element)));
    onPicked();
  }

  function addCheck(check: Check): void {
    onEdit(annotate(recording, index, { checks: [...(step.checks ?? []), check] }));
    onPicked();
  }

  return (
    <section class="pane preview-pane" aria-label="Page">
      <div class="toolbar">
        {(["before", "after"] as const).map((each) => (
          <button
            key={each}
            type="button"
            id={each}
            aria-pressed={side === each}
            disabled={each === "before" ? !gesture : purpose === "target"}
            onClick={() => setSide(each)}
          >
            {each === "before" ? "Before" : "After"}
          </button>
        ))}
        <span class="address muted">{url}</span>
        <IconButton icon="close" label="Close the page" onClick={onClose} />
      </div>
      {verdict?.state === "warning" && !purpose && (
        <div class="notice" id="cure">
          <Icon name="warning" />
          <p>{verdict.reason}</p>
        </div>
      )}
      {purpose && trees && (
        <PickBar trees={trees} picked={picked} onPick={setPicked} onCancel={onPicked}>
          {picked && purpose === "target" && (
            <button
              type="button"
              id="use-element"
              class="primary"
              onClick={() => retargetTo(picked)}
            >
              Use this element
            </button>
          )}
          {picked && purpose === "check" && (
            <CheckForm trees={trees} element={picked} gone={side === "before"} onAdd={addCheck} />
          )}
        </PickBar>
      )}
      {sandbox ? (
        <PageFrame
          sandbox={sandbox}
          marked={purpose ? picked : target}
          onPick={purpose && setPicked}
        />
      ) : (
        <div class="empty">
          <p>The recording has no HTML for this moment.</p>
        </div>
      )}
    </section>
  );
}
