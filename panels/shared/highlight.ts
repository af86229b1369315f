import Prism from "prismjs";
import "prismjs/components/prism-elixir.js";
import "prismjs/components/prism-json.js";
import "prismjs/components/prism-typescript.js";
import "./highlight.css";

Prism.manual = true;

export interface Span {
  text: string;
  kind?: string;
}

/** Each line as spans of plain text, so that nothing from a page is ever read as markup. */
export function highlight(code: string, language: string): Span[][] {
  const lines: Span[][] = [[]];
  const visit = (stream: Prism.TokenStream, kind?: string): void => {
    if (Array.isArray(stream)) for (const token of stream) visit(token, kind);
    else if (typeof stream !== "string") visit(stream.content, stream.type);
    else {
      for (const text of stream.split(/(?<=\n)/)) {
        lines.at(-1)?.push({ text, kind });
        if (text.endsWith("\n")) lines.push([]);
      }
    }
  };
  visit(Prism.tokenize(code, Prism.languages[language] ?? {}));
  return lines.filter((line) => line.length > 0);
}
