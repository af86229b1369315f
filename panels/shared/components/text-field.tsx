import type { JSX } from "preact";
import { useId, useLayoutEffect, useRef, useState } from "preact/hooks";

interface Props {
  id?: string;
  value: string;
  label?: string;
  placeholder?: string;
  multiline?: boolean;
  /**
   * Returns what is wrong with the text, to show under the field. `onText` is called either way.
   */
  validate?(text: string): string | undefined;
  onText(text: string): void;
}

/** The stored `value` lags behind typing, so it replaces the text only while nobody is typing. */
export function TextField({
  value,
  label,
  multiline,
  validate,
  onText,
  ...rest
}: Props): JSX.Element {
  const field = useRef<HTMLInputElement & HTMLTextAreaElement>(null);
  const errorId = useId();
  const [error, setError] = useState<string>();
  const check = () => setError(validate?.(field.current?.value ?? ""));
  /**
   * The last key was undo or redo, whose new value must show even while the field has the focus.
   */
  const afterUndo = useRef(false);
  useLayoutEffect(() => {
    const hasFocus = document.hasFocus() && document.activeElement === field.current;
    const typing = hasFocus && !afterUndo.current;
    if (field.current && !typing) field.current.value = value;
    check();
  }, [value]);

  const props = {
    ...rest,
    ref: field,
    "aria-label": label,
    "aria-invalid": error ? true : undefined,
    "aria-describedby": error && errorId,
    spellcheck: false,
    onKeyDown(event: KeyboardEvent) {
      afterUndo.current = (event.ctrlKey || event.metaKey) && /^[zy]$/i.test(event.key);
    },
    onInput() {
      afterUndo.current = false;
      check();
      onText(field.current?.value ?? "");
    },
  };
  return (
    <>
      {multiline ? <textarea rows={2} {...props} /> : <input {...props} />}
      {error && (
        <p id={errorId} class="field-error" role="alert">
          {error}
        </p>
      )}
    </>
  );
}
