import type { JSX } from "preact";
import type { Candidate, Engine } from "../../src/selector/index.ts";
import { CopyButton } from "../shared/components/copy-button.tsx";

const ENGINES: [Engine, string][] = [
  ["lazyhtml", "LazyHTML"],
  ["floki", "Floki"],
];

export function Candidates({ candidates }: { candidates: Candidate[] }): JSX.Element {
  return (
    <section>
      <h2>Selectors, best first</h2>
      <ol id="candidates" class="rows">
        {candidates.map(({ selector, fragile, reason, engines }) => (
          <li key={selector}>
            <code>{selector}</code>
            <CopyButton text={selector} />
            <p>
              {fragile && <span class="chip chip-warning">fragile</span>}
              {ENGINES.filter(([engine]) => !engines.includes(engine)).map(([engine, name]) => (
                <span
                  key={engine}
                  class="chip"
                  title={`${name} may read this selector differently`}
                >
                  not {name}
                </span>
              ))}
              {reason}
            </p>
          </li>
        ))}
      </ol>
    </section>
  );
}
