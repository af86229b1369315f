// Network errors, worded the same for all drivers. Each follows a request: "GET /a was refused…".

/** As many as browsers follow. */
export const MAX_REDIRECTS = 20;

export const REDIRECT_LOOP = `was redirected more than ${MAX_REDIRECTS} times, which looks like a redirect loop.`;

export function tooSlow(timeout: number, answered: boolean): string {
  const fault = answered ? "got a response whose body did not end" : "got no response";
  return `${fault} within ${timeout} ms. If the server is just slow, raise the "timeout" option.`;
}

/** `code` is Node's, Chromium's or Firefox's name for the error. */
export function networkFault(code: string): string {
  if (/TOO_MANY_REDIRECTS|REDIRECT_LOOP/.test(code)) return REDIRECT_LOOP;
  if (code.includes("REFUSED")) return `was refused (${code}). Is the server running?`;
  return `failed (${code}).`;
}
