import { outerHtml } from "../../src/html/serialize.ts";
import { ViewRenderer } from "../../src/live/renderer.ts";

export function htmlOf(view) {
  return view.nodes().map(outerHtml).join("");
}

/** Gives a way to render an observer's page, as the background does with what the page sends. */
export function renderer(observer, container = (_id) => ({ tag: "div", attributes: {} })) {
  const renderer = new ViewRenderer();
  return () => {
    const update = observer.transcript(container);
    return update && renderer.render(JSON.parse(JSON.stringify(update.added))).html;
  };
}
