/** A set of the whitespace-separated words in `list`. Shorter to write than an array. */
export const wordSet = (list: string) => new Set(list.trim().split(/\s+/));
