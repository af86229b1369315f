// Bundled into the page by live.test.ts.
import { bestSelector, nthChildPath, selectorsFor } from "../../src/selector/index.ts";

export * from "../../src/selector/escape.ts";
export { bestSelector, nthChildPath, selectorsFor };

/** Goes round the root's own property, which a named image can shadow. */
const queryAll = (root, selector) =>
  Object.getPrototypeOf(root).querySelectorAll.call(root, selector);

/** Every selector for an element of `root` that does not match that element alone. */
export function faults(root, limit = 60) {
  return [...queryAll(root, "*")].slice(0, limit).flatMap((element) => {
    const all = selectorsFor(element).map(({ selector }) => selector);
    const wrong = all.filter((selector) => {
      const found = queryAll(root, selector);
      return found.length !== 1 || found[0] !== element;
    });
    if (all[0] !== bestSelector(element)) wrong.push(`${all[0]} is not the best`);
    if (all.at(-1) !== nthChildPath(element)) wrong.push(`${all.at(-1)} is not the path`);
    return wrong;
  });
}

/** Ways to hold markup, each giving its root. */
export const roots = {
  frame: (html) => write(`<!doctype html>${html}`),
  quirks: (html) => write(html),
  shadow(html) {
    const root = document.body
      .appendChild(document.createElement("div"))
      .attachShadow({ mode: "open" });
    root.innerHTML = html;
    return root;
  },
  fragment: (html) =>
    Object.assign(document.createElement("template"), { innerHTML: html }).content,
  detached: (html) => Object.assign(document.createElement("div"), { innerHTML: html }),
};

function write(html) {
  document.body.replaceChildren(document.createElement("iframe"));
  const { contentDocument } = document.querySelector("iframe");
  contentDocument.write(html);
  contentDocument.close();
  return contentDocument;
}
