// Playwright sends these functions to the page as text, so they cannot use anything outside them.

/** A copied DOM node. `parent` is the index of an earlier node, or -1 for the document. */
export interface NodeCopy {
  parent: number;
  /** It is a child of its parent's shadow root. These come after the parent's own children. */
  inShadow?: true;
  text?: string;
  comment?: string;
  doctype?: string;
  element?: { name: string; namespace: string; attributes: { name: string; value: string }[] };
  field?: { value?: string; checked?: boolean; selected?: boolean[] };
}

/** Copies the DOM node by node, since scripts can build trees that HTML cannot express. */
export function copyDom() {
  const nodes: Node[] = [];
  const copies: NodeCopy[] = [];
  const pending = Array.from(document.childNodes, (node): [Node, number] => [node, -1]).reverse();
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, parent] = next;
    const copy: NodeCopy = { parent };
    const index = copies.push(copy) - 1;
    nodes.push(node);
    if (node.parentNode instanceof ShadowRoot) copy.inShadow = true;
    if (node instanceof Text) copy.text = node.data;
    else if (node instanceof Comment) copy.comment = node.data;
    else if (node instanceof DocumentType) copy.doctype = node.name;
    if (!(node instanceof Element)) continue;

    // A form's fields shadow its properties, so a field named "attributes" would hide them.
    const attributes = Array.from(
      Reflect.get(Element.prototype, "attributes", node),
      ({ name, value }) => ({ name, value }),
    );
    const name = Reflect.get(Element.prototype, "localName", node);
    copy.element = { name, namespace: node.namespaceURI ?? "", attributes };
    if (node instanceof HTMLInputElement) copy.field = { value: node.value, checked: node.checked };
    else if (node instanceof HTMLTextAreaElement) copy.field = { value: node.value };
    else if (node instanceof HTMLSelectElement)
      copy.field = { selected: Array.from(node.options, (option) => option.selected) };

    // With scripts on, <noscript> holds raw text that nobody sees.
    if (name === "noscript") continue;
    const holder = node instanceof HTMLTemplateElement ? node.content : node;
    const children = [
      ...Reflect.get(Node.prototype, "childNodes", holder),
      ...(node.shadowRoot?.childNodes ?? []),
    ];
    for (const child of children.reverse()) pending.push([child, index]);
  }
  return {
    nodes,
    json: JSON.stringify({ copies, url: location.href, encoding: document.characterSet }),
  };
}

/** Whether this frame is the one that a step's `frames` identify. */
export function isFrameAt(frames: (string | number)[]): boolean {
  let inner: Window = window;
  for (const locator of [...frames].reverse()) {
    const { parent } = inner;
    if (parent === inner) return false;
    try {
      if (
        typeof locator === "number"
          ? parent[locator] !== inner
          : !inner.frameElement?.matches(locator)
      )
        return false;
    } catch {
      // It is on another origin, or the selector is not valid.
      return false;
    }
    inner = parent;
  }
  return inner === top;
}

/** Scrolls an element, or the page for the root, by these fractions of its width and height. */
export function scrollBy(node: Element, { x, y }: { x: number; y: number }): void {
  const scroller = node === document.documentElement ? window : node;
  scroller.scrollBy({
    left: x * node.clientWidth,
    top: y * node.clientHeight,
    behavior: "instant",
  });
}

/** Selects the characters between two offsets in a rich-text area. */
export function selectText(area: HTMLElement, [start, end]: [number, number]): void {
  if (end > area.textContent.length)
    throw new Error(`The text has only ${area.textContent.length} characters.`);
  area.focus();
  const range = new Range();
  const texts = document.createTreeWalker(area, NodeFilter.SHOW_TEXT);
  for (let at = 0; texts.nextNode() && (at < end || at === 0); ) {
    const text = texts.currentNode as Text;
    if (at <= start) range.setStart(text, Math.min(start - at, text.length));
    range.setEnd(text, Math.min(end - at, text.length));
    at += text.length;
  }
  getSelection()?.removeAllRanges();
  getSelection()?.addRange(range);
}

/** Whether the page has loaded and LiveView awaits no reply. Lets pending timers run first. */
export async function isLiveViewIdle(): Promise<boolean> {
  await new Promise((resolve) => setTimeout(resolve));
  const busy =
    "[data-phx-main]:not(.phx-connected), [data-phx-ref-src], [data-phx-ref], .phx-loading";
  return document.readyState === "complete" && !document.querySelector(busy);
}
