import type { ComponentChildren, JSX } from "preact";
import Prism from "prismjs";
import "prismjs/components/prism-elixir.js";
import "prismjs/components/prism-json.js";
import "prismjs/components/prism-typescript.js";
import "./highlighted.css";

Prism.manual = true;

/** Built from Prism's tokens and not its HTML, so that nothing from a page is read as markup. */
export function Highlighted({ code, language }: { code: string; language: string }): JSX.Element {
  return <>{spansOf(Prism.tokenize(code, Prism.languages[language] ?? {}))}</>;
}

function spansOf(stream: Prism.TokenStream): ComponentChildren {
  if (typeof stream === "string") return stream;
  if (Array.isArray(stream)) return stream.map(spansOf);
  return <span class={`token-${stream.type}`}>{spansOf(stream.content)}</span>;
}
