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
  useLayoutEffect(() => {
    const typing = document.hasFocus() && document.activeElement === field.current;
    if (field.current && !typing) field.current.value = value;
  }, [value]);

  const props = {
    ...rest,
    ref: field,
    "aria-label": label,
    spellcheck: false,
    onInput: () => onText(field.current?.value ?? ""),
  };
  return multiline ? <textarea rows={2} {...props} /> : <input {...props} />;
}
