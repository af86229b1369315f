import type { ComponentChildren, JSX } from "preact";
import { useEffect, useRef } from "preact/hooks";
import { queryAll } from "../../src/html/query.ts";
import { childElements, type Element, elementsIn, parentElement } from "../../src/html/tree.ts";
import { visibleText } from "../../src/page/text.ts";
import type { Trees } from "../../src/recording/pages/snapshot.ts";
import { IconButton } from "../shared/components/icon-button.tsx";

interface Props {
  trees: Trees;
  picked?: Element;
  onPick(element: Element | undefined): void;
  onCancel(): void;
  children?: ComponentChildren;
}

/** Finds an element by a selector or by its text. `children` are the actions for the picked one. */
export function PickBar({ trees, picked, onPick, onCancel, children }: Props): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  useEffect(() => input.current?.focus(), []);
  const parent = picked && parentElement(picked);

  return (
    <div class="toolbar pick-bar">
      <input
        ref={input}
        id="find"
        aria-label="Find an element by a selector or by its text"
        placeholder="Click an element, or type a selector or text"
        spellcheck={false}
        onInput={({ currentTarget }) => onPick(find(trees, currentTarget.value.trim()))}
      />
      {picked && <code id="picked">{`<${picked.name}>`}</code>}
      <IconButton
        id="parent"
        icon="up"
        label="Its parent"
        disabled={!parent}
        onClick={() => onPick(parent)}
      />
      {children}
      <button type="button" onClick={onCancel}>
        Cancel
      </button>
    </div>
  );
}

function find({ page, view }: Trees, query: string): Element | undefined {
  const root = view ?? page;
  if (query === "") return undefined;
  try {
    const [match] = queryAll(root, query);
    if (match) return match;
  } catch {
    // Not a selector, so it is text.
  }
  const hasText = (element: Element) =>
    visibleText(element).toLowerCase().includes(query.toLowerCase());
  let innermost: Element | undefined;
  for (
    let next = elementsIn(root, ({ name }) => view !== undefined || name === "body")[0];
    next && hasText(next);
  ) {
    innermost = next;
    next = childElements(next).find(hasText);
  }
  return innermost;
}
