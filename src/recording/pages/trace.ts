/** How much of an element's text and of each attribute a trace keeps. */
export const TRACE_TEXT_LENGTH = 200;

export interface TraceLevel {
  tag: string;
  attributes: Record<string, string>;
  /** The start of its text, without whitespace, scripts and styles. */
  text: string;
  /** How many earlier siblings have its tag. */
  index: number;
}

/** What a live element looked like, enough to find its counterpart in the server's HTML. */
export interface Trace {
  /** The element, then its nearest ancestors. */
  levels: TraceLevel[];
  /** How many earlier fields have its tag and name. */
  namesakes: number;
  /** It belongs to the main LiveView, not to the layout around it. */
  inView: boolean;
}

export function holdsNoText(tag: string): boolean {
  return tag === "script" || tag === "style" || tag === "noscript" || tag === "template";
}
