/** Stands for any CSRF, session or one-time token that the server issued. */
export const TOKEN = "__TOKEN__";

/** Stands for a secret that the person typed. Equal values share a number. */
export function secretPlaceholder(number: number): string {
  return `__SECRET_${number}__`;
}

/**
 * Stands for a secret whose number is not known where it is masked. In a fill or a field, the masker
 * puts the number in its place if it knows any secret. Elsewhere it stays.
 */
export const LOST_SECRET = secretPlaceholder(0);

/** Splits text so that the odd parts are secrets' placeholders. */
export function splitAtSecrets(text: string): string[] {
  return text.split(/(__SECRET_\d+__)/);
}

export function isMasked(text: string): boolean {
  return text.includes(TOKEN) || splitAtSecrets(text).length > 1;
}
