import type { JSX } from "preact";
import { useEffect, useMemo, useState } from "preact/hooks";
import { send } from "../../src/extension/messages.ts";
import type { Element } from "../../src/html/tree.ts";
import { checksFor } from "../../src/recording/checks.ts";
import { annotate } from "../../src/recording/editing/edit.ts";
import { fieldsAfter } from "../../src/recording/editing/field-values.ts";
import { intendedElement, retarget, whyNotTarget } from "../../src/recording/editing/retarget.ts";
import type { Check } from "../../src/recording/format.ts";
import { elementOf, targetFor, treesOf } from "../../src/recording/pages/snapshot.ts";
import type { StepProps } from "../editor/step-props.ts";
import { Icon } from "../shared/components/icon.tsx";
import { IconButton } from "../shared/components/icon-button.tsx";
import { CheckForm } from "./check-form.tsx";
import { inertPage } from "./inert-page.ts";
import { PageFrame } from "./page-frame.tsx";
import { PickBar } from "./pick-bar.tsx";
import "./preview.css";

/** What an element is being picked for. */
export type PickPurpose = "target" | "check";

interface Props extends StepProps {
  tabId: number;
  purpose?: PickPurpose;
  onPicked(): void;
  onClose(): void;
}

/** The page of a step as the test sees it, with the target marked. */
export function Preview({ tabId, purpose, onPicked, onClose, ...props }: Props): JSX.Element {
  const { recording, index, step, result, onEdit } = props;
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
  // A recording from someone else must not make the panel send requests to other hosts.
  const trusted = URL.parse(url)?.origin === tabOrigin;
  const content = useMemo(() => trees && inertPage(trees, url, trusted), [trees, url, trusted]);
  useEffect(() => setPicked(undefined), [trees, purpose]);
  const target =
    trees && gesture && side === "before" ? elementOf(trees, gesture.target) : undefined;

  const refusal = purpose === "target" && gesture && picked && whyNotTarget(gesture, picked);
  const offered = useMemo(() => {
    if (purpose !== "check" || !trees || !picked) return undefined;
    const checks = checksFor(trees, picked, fieldsAfter(recording, index, picked));
    // An element picked on the "before" page supports only an "absent" assertion.
    return checks.filter(({ kind }) => (kind === "absent") === (side === "before"));
  }, [purpose, trees, picked, side]);

  function pick(element: Element | undefined): void {
    const isForStep = purpose === "target" && gesture && element;
    setPicked(isForStep ? intendedElement(gesture, element) : element);
  }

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
      {result?.state === "warning" && !purpose && (
        <div class="notice" id="step-warning">
          <Icon name="warning" />
          <p>{result.reason}</p>
        </div>
      )}
      {purpose && trees && (
        <PickBar trees={trees} picked={picked} onPick={pick} onCancel={onPicked}>
          {picked && purpose === "target" && (
            <button
              type="button"
              id="use-element"
              class="primary"
              disabled={Boolean(refusal)}
              onClick={() => retargetTo(picked)}
            >
              Use this element
            </button>
          )}
          {offered && <CheckForm offered={offered} onAdd={addCheck} />}
        </PickBar>
      )}
      {refusal && (
        <div class="notice" id="refusal" role="alert">
          <Icon name="warning" />
          <p>{refusal}</p>
        </div>
      )}
      {content ? (
        <PageFrame content={content} marked={purpose ? picked : target} onPick={purpose && pick} />
      ) : (
        <div class="empty">
          <p>The recording has no HTML for this moment.</p>
        </div>
      )}
    </section>
  );
}
