import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

interface Props {
  id?: string;
  value: string;
  label?: string;
  placeholder?: string;
  multiline?: boolean;
  onText(text: string): void;
}

/** The stored value lags behind the keys, so it replaces the text only while nobody is typing. */
export function TextField({ value, label, multiline, onText, ...rest }: Props): JSX.Element {
  const field = useRef<HTMLInputElement & HTMLTextAreaElement>(null);
  /** The last key was undo or redo, whose new value must show even while the field has the focus. */
  const afterUndo = useRef(false);
  useLayoutEffect(() => {
    const hasFocus = document.hasFocus() && document.activeElement === field.current;
    const typing = hasFocus && !afterUndo.current;
    if (field.current && !typing) field.current.value = value;
  }, [value]);

  const props = {
    ...rest,
    ref: field,
    "aria-label": label,
    spellcheck: false,
    onKeyDown(event: KeyboardEvent) {
      afterUndo.current = (event.ctrlKey || event.metaKey) && /^[zy]$/i.test(event.key);
    },
    onInput() {
      afterUndo.current = false;
      onText(field.current?.value ?? "");
    },
  };
  return multiline ? <textarea rows={2} {...props} /> : <input {...props} />;
}
