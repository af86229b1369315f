import type { JSX } from "preact";
import { useEffect, useMemo, useRef } from "preact/hooks";
import { Highlighted } from "../../shared/components/highlighted.tsx";
import { memo } from "../../shared/memo.ts";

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
  const lines = useMemo(() => keyedLines(code), [code]);
  const pre = useRef<HTMLPreElement>(null);
  const lastShown = shown?.[1] ?? 0;
  useEffect(() => {
    pre.current?.children[lastShown - 1]?.scrollIntoView({ block: "nearest" });
    // Also scroll when a step is first selected: its preview opens and shrinks this pane.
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
      {lines.map(({ key, text }, index) => (
        <Line
          key={key}
          text={text}
          language={language}
          marked={index + 1 >= first && index < last}
        />
      ))}
    </pre>
  );
}

// No token of an export spans two lines, so each line is highlighted alone, and only when it is new.
const Line = memo((props: { text: string; language: string; marked: boolean }) => (
  <span class={props.marked ? "line marked" : "line"}>
    <Highlighted code={props.text} language={props.language} />
  </span>
));

/** A line keeps its key when others are added above it. */
function keyedLines(code: string): { key: string; text: string }[] {
  const seen = new Map<string, number>();
  return (code.match(/[^\n]*\n|[^\n]+/g) ?? []).map((text) => {
    const repeats = seen.get(text) ?? 0;
    seen.set(text, repeats + 1);
    return { key: `${repeats} ${text}`, text };
  });
}
