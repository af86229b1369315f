import { read } from "../../selector/live-tree.ts";

export const OVERLAY_TAG = "pipewright-overlay";

/** The element's frame document or open shadow root. Null for a cross-origin frame. */
function innerRoot(element: Element): Document | ShadowRoot | null {
  const isFrame = /^i?frame$/.test(read(element, "localName"));
  return isFrame ? (element as HTMLIFrameElement).contentDocument : read(element, "shadowRoot");
}

function frameOf(element: Element): Element | undefined {
  const owner = read(element, "ownerDocument");
  return (owner !== document && owner.defaultView?.frameElement) || undefined;
}

/** The parent element, or else the shadow host or frame around this one. */
function outerElement(element: Element): Element | undefined {
  const root = read(element, "parentNode");
  if (!root) return undefined;
  const isShadow = read(root, "nodeType") === Node.DOCUMENT_FRAGMENT_NODE;
  return (
    read(element, "parentElement") ?? (isShadow ? (root as ShadowRoot).host : frameOf(element))
  );
}

/** The element's box in the top frame's viewport. */
export function boxOf(element: Element): DOMRect {
  const box = read(element, "getBoundingClientRect").call(element);
  const frame = frameOf(element);
  if (!frame) return box;
  const { x, y } = contentOrigin(frame);
  return new DOMRect(box.x + x, box.y + y, box.width, box.height);
}

function contentOrigin(frame: Element): { x: number; y: number } {
  const { x, y } = boxOf(frame);
  const { paddingLeft, paddingTop } = getComputedStyle(frame);
  return {
    x: x + frame.clientLeft + Number.parseFloat(paddingLeft),
    y: y + frame.clientTop + Number.parseFloat(paddingTop),
  };
}

/** The innermost element at a point of the top frame's viewport. */
export function elementAtPoint(x: number, y: number): Element | undefined {
  let found: Element | undefined;
  let origin = { x: 0, y: 0 };
  for (let root: Document | ShadowRoot | null = document; root; ) {
    if (found && read(root, "nodeType") === Node.DOCUMENT_NODE) origin = contentOrigin(found);
    const hits = read(root, "elementsFromPoint").call(root, x - origin.x, y - origin.y);
    const hit: Element | undefined = hits.find((next) => read(next, "localName") !== OVERLAY_TAG);
    if (!hit || read(hit, "getRootNode").call(hit) !== root) break;
    found = hit;
    root = innerRoot(hit);
  }
  return found;
}

/** The first visible element from `start` on, in the given direction. */
function firstVisible(
  start: Element | null | undefined,
  side: "nextElementSibling" | "previousElementSibling",
) {
  for (let next = start; next; next = read(next, side)) {
    if (read(next, "localName") === OVERLAY_TAG) continue;
    if (read(next, "checkVisibility").call(next) || getComputedStyle(next).display === "contents")
      return next;
  }
  return undefined;
}

/** The element that each arrow key moves to. */
export const MOVES: Record<string, (element: Element) => Element | undefined> = {
  ArrowUp: outerElement,
  ArrowDown(element) {
    const root = innerRoot(element);
    const inner = firstVisible(root && read(root, "firstElementChild"), "nextElementSibling");
    return inner ?? firstVisible(read(element, "firstElementChild"), "nextElementSibling");
  },
  ArrowLeft: (element) =>
    firstVisible(read(element, "previousElementSibling"), "previousElementSibling"),
  ArrowRight: (element) => firstVisible(read(element, "nextElementSibling"), "nextElementSibling"),
};

/** Follows child indexes from the top document. -1 enters a shadow root or a frame. */
export function followRoute(route: number[]): Element | undefined {
  let node: ParentNode | null | undefined = document;
  for (const index of route) {
    node = node && (index < 0 ? innerRoot(node as Element) : read(node, "children")[index]);
  }
  return (node as Element | null) ?? undefined;
}

/** Scrolls what is under the pointer, since the picker's shield frame took the wheel event. */
export function scrollAt({ clientX, clientY, deltaX, deltaY }: WheelEvent): void {
  for (let next = elementAtPoint(clientX, clientY); next; next = outerElement(next)) {
    const isRoot = read(next, "ownerDocument").scrollingElement === next;
    if (!isRoot && !/auto|scroll/.test(getComputedStyle(next).overflow)) continue;
    const { scrollLeft, scrollTop } = next;
    next.scrollBy({ left: deltaX, top: deltaY, behavior: "instant" });
    if (next.scrollLeft !== scrollLeft || next.scrollTop !== scrollTop) return;
  }
}
