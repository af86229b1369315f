import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { Icon } from "./icon.tsx";

const FEEDBACK_MS = 1500;

interface Props {
  text: string | (() => string);
  id?: string;
}

export function CopyButton({ text, id }: Props): JSX.Element {
  const [outcome, setOutcome] = useState<"Copied" | "Not copied">();
  useEffect(() => {
    const timer = setTimeout(() => setOutcome(undefined), FEEDBACK_MS);
    return () => clearTimeout(timer);
  }, [outcome]);

  return (
    <button
      type="button"
      id={id}
      aria-live="polite"
      onClick={() =>
        setOutcome(copy(typeof text === "string" ? text : text()) ? "Copied" : "Not copied")
      }
    >
      <Icon name={outcome === "Copied" ? "proven" : "copy"} />
      {outcome ?? "Copy"}
    </button>
  );
}

/** Devtools may deny their frames `navigator.clipboard`, but not the copy command. */
function copy(text: string): boolean {
  const fill = (event: ClipboardEvent) => {
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
  };
  document.addEventListener("copy", fill);
  const copied = document.execCommand("copy");
  document.removeEventListener("copy", fill);
  return copied;
}
