import { seeded } from "../random.ts";

function insertTwinBefore(element: Element) {
  const twin = document.createElementNS(element.namespaceURI, element.localName);
  element.before(twin);
  return () => twin.remove();
}

/** Ways in which a page changes around an element. Each returns its own undoing. */
export const EDITS = {
  banner() {
    const banner = document.createElement("div");
    banner.innerHTML = `<p>We use <a href="/about-our-cookies">cookies</a>.</p><button>OK</button>`;
    document.body.prepend(banner);
    return () => banner.remove();
  },
  sibling: insertTwinBefore,
  uncle: (element: Element) => insertTwinBefore(element.parentElement),
  wrapper(element: Element, seed: number) {
    const ancestors = [];
    for (let next = element.parentElement; next !== document.body; next = next.parentElement) {
      ancestors.push(next);
    }
    const wrapped = ancestors[seeded(seed * 7919)(ancestors.length)] ?? element;
    const wrapper = document.createElement("div");
    wrapped.before(wrapper);
    wrapper.append(wrapped);
    return () => wrapper.replaceWith(wrapped);
  },
  classes() {
    const before = [...document.querySelectorAll("[class]")].map((element) => ({
      element,
      names: element.getAttribute("class"),
    }));
    for (const { element, names } of before)
      element.setAttribute("class", names.replace(/\S+/g, "new$&x"));
    return () => {
      for (const { element, names } of before) element.setAttribute("class", names);
    };
  },
};
