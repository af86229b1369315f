import { outerHtml } from "../../src/html/serialize.ts";

export function htmlOf(view) {
  return view.nodes().map(outerHtml).join("");
}
