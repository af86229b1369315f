/** Stands for any CSRF, session or one-time token that the server issued. */
export const TOKEN = "__TOKEN__";

/** Stands for a secret that the user typed. Equal values share a number. */
export function secretPlaceholder(number: number): string {
  return `__SECRET_${number}__`;
}

/**
 * The placeholder that content scripts use, since only the background knows the secrets' numbers.
 * The background renumbers it in fills and fields, and leaves it elsewhere.
 */
export const LOST_SECRET = secretPlaceholder(0);

/** Splits text so that the parts at odd indexes are the placeholders of secrets. */
export function splitAtSecrets(text: string): string[] {
  return text.split(/(__SECRET_\d+__)/);
}

export function isMasked(text: string): boolean {
  return text.includes(TOKEN) || splitAtSecrets(text).length > 1;
}
