import type { Request, Step } from "../../recording/format.ts";

/** Returns a predicate for polls and heartbeats: fetches that repeat whatever the person does. */
export function pollsIn(steps: Step[]): (request: Request) => boolean {
  const seen = new Map<string, { causes: Set<string>; repeats: boolean }>();
  // Keystrokes merge into one step, and each may send a request.
  for (const step of steps.filter(({ type }) => type !== "fill")) {
    const cause = step.type === "visit" ? "" : `${step.type} ${step.target.selectors[0]}`;
    const own = new Set<string>();
    for (const key of step.effect.requests.filter(({ kind }) => kind === "fetch").map(keyOf)) {
      const known = seen.get(key) ?? { causes: new Set(), repeats: false };
      known.causes.add(cause);
      known.repeats ||= own.has(key);
      seen.set(key, known);
      own.add(key);
    }
  }
  return (request) => {
    const { causes, repeats } = seen.get(keyOf(request)) ?? {};
    // To rule out a double click, a page load or three different gestures must have sent it.
    return request.kind === "fetch" && !!repeats && !!causes && (causes.size > 2 || causes.has(""));
  };
}

function keyOf({ method, url, params, body }: Request): string {
  // A poll often carries the time, to get past caches.
  return JSON.stringify([method, url, params, body]).replace(/\d{10,}/g, "");
}
