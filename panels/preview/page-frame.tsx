import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import type { Element as Parsed } from "../../src/html/tree.ts";
import { INDEX, type InertPage } from "./inert-page.ts";

interface Props {
  id?: string;
  title?: string;
  content: InertPage;
  marked?: Parsed;
  /** If given, a click on an element picks it. */
  onPick?(element: Parsed): void;
}

const MARK = { outline: "3px solid #8b5cf6", outlineOffset: "2px" };
const HOVER = { outline: "2px dashed #8b5cf6", outlineOffset: "1px" };

export function PageFrame(props: Props): JSX.Element {
  const { id = "page", title = "The recorded page", content, marked, onPick } = props;
  const [page, setPage] = useState<Document | null>();

  useEffect(() => {
    const index = marked ? content.elements.indexOf(marked) : -1;
    const element = page?.querySelector<HTMLElement>(`[${INDEX}="${index}"]`);
    if (!element) return undefined;
    // Centring through `scrollIntoView` would scroll the panel around the frame too.
    element.scrollIntoView({ block: "nearest", inline: "nearest", behavior: "instant" });
    const { top, height } = element.getBoundingClientRect();
    const room = page?.defaultView?.innerHeight ?? 0;
    page?.defaultView?.scrollBy({ top: top - Math.max(0, room - height) / 2, behavior: "instant" });
    return outline(element, MARK);
  }, [page, marked, content]);

  useEffect(() => {
    const listening = new AbortController();
    const options = { capture: true, signal: listening.signal };
    let unhover: (() => void) | undefined;
    const hover = ({ target }: Event) => {
      unhover?.();
      const element = target as HTMLElement;
      unhover = onPick && !element.style?.outline ? outline(element, HOVER) : undefined;
    };
    const click = (event: Event) => {
      event.preventDefault();
      unhover?.();
      const index = (event.target as Element).closest(`[${INDEX}]`)?.getAttribute(INDEX);
      const element = content.elements[Number(index ?? -1)];
      if (element) onPick?.(element);
    };
    page?.addEventListener("mouseover", hover, options);
    // Unlike `click`, `pointerdown` reaches a disabled control, and fires before a select opens.
    page?.addEventListener("pointerdown", click, options);
    page?.addEventListener("click", (event) => event.preventDefault(), options);
    return () => {
      listening.abort();
      unhover?.();
    };
  }, [page, content, onPick]);

  return (
    <iframe
      id={id}
      title={title}
      tabIndex={-1}
      // No scripts run in it. The same origin lets the panel outline and pick its elements.
      sandbox="allow-same-origin"
      srcdoc={content.html}
      onLoad={({ currentTarget }) => setPage(currentTarget.contentDocument)}
    />
  );
}

/** Returns a function that removes the outline, unless another has replaced it. */
function outline(element: HTMLElement, style: typeof MARK): () => void {
  Object.assign(element.style ?? {}, style);
  const own = element.style?.outline;
  return () => {
    if (element.style?.outline === own)
      Object.assign(element.style ?? {}, { outline: "", outlineOffset: "" });
  };
}
