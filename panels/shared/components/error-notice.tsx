import type { JSX } from "preact";
import { useState } from "preact/hooks";
import { Notice } from "./notice.tsx";

/** An error that lasts as long as its cause. Once closed, it shows again only if it changes. */
export function ErrorNotice({ message }: { message: string }): JSX.Element | null {
  const [closed, setClosed] = useState<string>();
  return message === closed ? null : (
    <Notice message={message} onClose={() => setClosed(message)} />
  );
}
