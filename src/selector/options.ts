export interface SelectorOptions {
  /** The attributes that hold test ids, best first. Replaces the default list. */
  testIdAttributes?: readonly string[];
}

export function isAttributeName(name: unknown): boolean {
  return typeof name === "string" && /^[^\s"'>/=]+$/.test(name);
}
