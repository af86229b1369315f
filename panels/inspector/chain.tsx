import type { JSX } from "preact";
import type { Inspection } from "../../src/capture/picker/report.ts";

const ROOTS = { document: "", frame: "frame", shadow: "#shadow-root" };
/** The most levels to list for a deeply nested element. */
const MAX_LEVELS = 40;

interface Props {
  inspection: Inspection;
  onSelect(levelsUp: number): void;
}

/** The element's ancestors, each with its position. */
export function Chain({ inspection: { chain, root }, onSelect }: Props): JSX.Element {
  const shown = chain.slice(-MAX_LEVELS);
  const start = shown.length < chain.length ? "…" : ROOTS[root];
  return (
    <nav aria-label="Ancestors">
      <ol id="chain">
        {start && <li class="muted">{start}</li>}
        {shown.map(({ tag, position }, index) => {
          const levelsUp = shown.length - 1 - index;
          return (
            <li key={levelsUp}>
              <button
                type="button"
                aria-current={levelsUp === 0}
                onClick={() => onSelect(levelsUp)}
              >
                <span class="token-keyword">{tag}</span>
                {tag !== "html" && <span class="muted">:nth-child({position})</span>}
              </button>
            </li>
          );
        })}
      </ol>
    </nav>
  );
}
