import type { JSX } from "preact";

/** Renders a message, with text between backticks shown as code. */
export function WithCode({ text }: { text: string }): JSX.Element {
  const parts = text.split(/`([^`\n]+)`/);
  return <>{parts.map((part, at) => (at % 2 ? <code key={at}>{part}</code> : part))}</>;
}
