/** How much of an element's text and of each attribute a trace keeps. */
export const TRACE_TEXT_LENGTH = 200;

export interface TraceLevel {
  tag: string;
  attributes: Record<string, string>;
  /** The start of its text, without whitespace, scripts and styles. Stored as a hash. */
  text: string;
  /** How many earlier siblings have its tag. */
  index: number;
}

/** A description of an element and its ancestors in the browser, to find it in the server's HTML. */
export interface Trace {
  /** The element, then its nearest ancestors. */
  levels: TraceLevel[];
  /** How many earlier fields have its tag and name. */
  namesakes: number;
  /** It belongs to the main LiveView, not to the layout around it. */
  inView: boolean;
}

const HASHED = /^hash \w+$/;

/**
 * A trace's text is only ever compared. It is stored as a hash, because a secret in it may be cut
 * off or joined to other words, where masking would miss it. Hashing twice changes nothing.
 */
export function hashText(text: string): string {
  if (text === "" || HASHED.test(text)) return text;
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = (hash * 131 + text.charCodeAt(at)) % 4294967291;
  return `hash ${hash.toString(36)}`;
}

export function holdsNoText(tag: string): boolean {
  return tag === "script" || tag === "style" || tag === "noscript" || tag === "template";
}
