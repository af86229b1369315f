import type { JSX } from "preact";
import { useEffect, useMemo, useRef } from "preact/hooks";
import { highlight } from "../shared/highlight.ts";

type Lines = readonly [first: number, last: number];

interface Props {
  code: string;
  language: string;
  marked?: Lines;
  /** The lines to keep in view. */
  shown?: Lines;
  onLine(line: number): void;
}

export function Code({ code, language, marked, shown, onLine }: Props): JSX.Element {
  const lines = useMemo(() => highlight(code, language), [code, language]);
  const pre = useRef<HTMLPreElement>(null);
  const lastShown = shown?.[1] ?? 0;
  useEffect(() => {
    pre.current?.children[lastShown - 1]?.scrollIntoView({ block: "nearest" });
    // Selecting a step opens its page, which makes this pane smaller.
  }, [lastShown, marked === undefined]);
  const [first, last] = marked ?? [0, 0];

  function onClick({ target, currentTarget }: MouseEvent): void {
    const line = (target as Element).closest(".line");
    const selecting = getSelection()?.isCollapsed === false;
    if (line && !selecting) onLine([...(currentTarget as Element).children].indexOf(line) + 1);
  }

  return (
    // biome-ignore lint/a11y/useKeyWithClickEvents: the keyboard selects a step in the list
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
    <pre id="code" ref={pre} tabIndex={0} onClick={onClick}>
      {lines.map((spans, index) => (
        <span key={index} class={index + 1 >= first && index < last ? "line marked" : "line"}>
          {spans.map(({ text, kind }) =>
            kind ? <span class={`token-${kind}`}>{text}</span> : text,
          )}
        </span>
      ))}
    </pre>
  );
}
