/** Stands for any CSRF, session or one-time token that the server issued. */
export const TOKEN = "__TOKEN__";

/** Stands for a secret that the user typed. Equal values share a number. */
export function secretPlaceholder(number: number): string {
  return `__SECRET_${number}__`;
}

/**
 * Stands for a secret that a content script masked, since only the background knows the numbers. In
 * a fill or a field, the background then puts in the right number. Elsewhere this stays.
 */
export const LOST_SECRET = secretPlaceholder(0);

/** Splits text so that the parts at odd indexes are the placeholders of secrets. */
export function splitAtSecrets(text: string): string[] {
  return text.split(/(__SECRET_\d+__)/);
}

export function isMasked(text: string): boolean {
  return text.includes(TOKEN) || splitAtSecrets(text).length > 1;
}
