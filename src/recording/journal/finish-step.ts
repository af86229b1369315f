import type { Step } from "../format.ts";
import type { Gesture } from "./entries.ts";
import { lastOfEachEvent } from "./merge-steps.ts";

/** Completes a step once all its effects are known. `gesture` is the one that began it. */
export function finishStep(step: Step, { keys, download }: Partial<Gesture> = {}): void {
  const { effect } = step;
  if (step.type === "fill" || step.type === "select")
    effect.events = lastOfEachEvent(effect.events);
  if (step.type === "fill" && keys && !step.value.includes("\n") && mayNeedKeys(step))
    step.typed ??= keys;
  // Chromium does not report a `download` link's request to extensions, so assume it succeeded.
  if (download && !effect.requests.some(({ url }) => url === download.url)) {
    const { url, name } = download;
    effect.requests.push({
      kind: "document",
      method: "GET",
      url,
      redirects: [],
      status: 200,
      download: name,
    });
  }
}

/** A search debounced on `keyup` can be detected only by its requests and events. */
function mayNeedKeys({ effect }: Step): boolean {
  return (
    effect.requests.some(({ kind }) => kind === "fetch") ||
    effect.events.some((each) => each.kind === "event" && /^(key|hook)/.test(each.type))
  );
}
