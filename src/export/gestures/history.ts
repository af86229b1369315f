import { bringsPage } from "../../analysis/messages/effects.ts";
import type { AnalyzedStep } from "../../analysis/steps.ts";
import type { SessionCall } from "./calls.ts";

/** The URLs that going back is certain to visit in the test. */
export class SessionHistory {
  #urls: string[] = [];

  get current(): string | undefined {
    return this.#urls.at(-1);
  }

  get previous(): string | undefined {
    return this.#urls.at(-2);
  }

  /** Records a step's calls. Returns whether they reach the same URL as the browser did. */
  follow(step: AnalyzedStep, calls: SessionCall<unknown>[]): boolean {
    const { effect, element } = step;
    const url = effect.after?.url;
    if (!url || calls.every((call) => call.verb === "request" && call.options.background))
      return false;

    const verb = calls[0]?.verb;
    const loads = effect.requests.filter(bringsPage).length;
    // A live page may replace its history entry, and an email or a second load adds another.
    const pushes =
      loads === 1 ? calls.length === 1 : element?.attribs["data-phx-link-state"] === "push";
    if (effect.opened || (step.type === "visit" && step.cause === "tab")) this.#urls = [url];
    else if (verb === "goBack") this.#urls.pop();
    else if (verb === "reload" || (loads === 0 && url === this.current))
      this.#urls.splice(-1, 1, url);
    else if (pushes && url !== this.current) this.#urls.push(url);
    else this.#urls = [url];
    return true;
  }

  restartAt(url: string): void {
    this.#urls = [url];
  }
}
