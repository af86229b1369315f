import type { ComponentChildren, JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { askPage } from "../../src/extension/inspector/client.ts";
import { type InspectorCommands, QUERY_REPEAT_MS } from "../../src/extension/inspector/protocol.ts";
import { ErrorNotice } from "../shared/components/error-notice.tsx";

/** Half-typed selectors are invalid, so wait for a pause in the typing. */
const TYPING_MS = 200;

interface Props {
  tabId: number;
  attempt(work: Promise<unknown>): void;
  /** What else the toolbar holds. */
  children: ComponentChildren;
}

/** Highlights and counts a selector's matches for as long as it is in the box. */
export function Query({ tabId, attempt, children }: Props): JSX.Element {
  const [selector, setSelector] = useState<string>();
  const [answer, setAnswer] = useState<ReturnType<InspectorCommands["query"]>>();

  useEffect(() => {
    if (selector === undefined) return;
    let current = true;
    let timer = setTimeout(() => attempt(run(selector)), TYPING_MS);
    async function run(text: string): Promise<void> {
      // A devtools pane that is out of sight has no width.
      const result = innerWidth > 0 ? await askPage(tabId, "query", text) : undefined;
      if (!current) return;
      setAnswer(text.trim() ? result : undefined);
      if (text.trim())
        timer = setTimeout(() => run(text).catch(() => setAnswer(undefined)), QUERY_REPEAT_MS);
    }
    return () => {
      current = false;
      clearTimeout(timer);
    };
  }, [tabId, selector]);

  const error = answer && "error" in answer ? answer.error : undefined;
  return (
    <>
      <div class="toolbar">
        {children}
        <input
          id="query"
          aria-label="Try a selector"
          aria-invalid={error !== undefined}
          placeholder="Try a selector"
          autocomplete="off"
          spellcheck={false}
          onInput={({ currentTarget }) => setSelector(currentTarget.value)}
        />
        <output id="matches" class="muted" for="query">
          {answer && "count" in answer && describeMatches(answer.count, answer.within)}
        </output>
      </div>
      {error && <ErrorNotice message={error} />}
    </>
  );
}

function describeMatches(count: number, within?: string): string {
  return `${count} ${count === 1 ? "match" : "matches"}${within ? ` in this ${within}` : ""}`;
}
