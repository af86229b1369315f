/** The words of a list that is written as text, which is shorter than an array of them. */
export const wordSet = (list: string) => new Set(list.trim().split(/\s+/));
