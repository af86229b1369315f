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
}

export function Code({ code, language, marked, shown }: Props): JSX.Element {
  const lines = useMemo(() => highlight(code, language), [code, language]);
  const pre = useRef<HTMLPreElement>(null);
  const lastShown = shown?.[1] ?? 0;
  useEffect(() => {
    pre.current?.children[lastShown - 1]?.scrollIntoView({ block: "nearest" });
  }, [lastShown]);
  const [first, last] = marked ?? [0, 0];

  return (
    <pre id="code" ref={pre}>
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
