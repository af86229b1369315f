import { anyLeaves } from "../evidence/messages.ts";
import { isEdit, type Scene } from "../evidence/scenes.ts";
import type { Call } from "./calls.ts";
import { isOfSameField } from "./entered.ts";

/** Where the calls so far have left the test. */
export class Route {
  /** The edits that were made on the current page. */
  edits: Scene[] = [];
  /** The addresses that going back is sure to lead through, the current one last. */
  #history: string[] = [];

  get current(): string | undefined {
    return this.#history.at(-1);
  }

  get previous(): string | undefined {
    return this.#history.at(-2);
  }

  /** Takes in a step's calls. Tells whether they lead to the address that the browser came to. */
  follow(scene: Scene, calls: Call<unknown>[]): boolean {
    const { step, sent, element } = scene;
    const resets = element?.attribs.type === "reset";
    // Of the edits to one field the last says all, which keeps this list short.
    if (isEdit(scene))
      this.edits = [...this.edits.filter((each) => !isOfSameField(each, scene)), scene];
    if (resets || step.type === "visit" || anyLeaves(sent)) this.edits = [];

    const url = step.effect.after?.url;
    const inBackground = calls.every(({ args }) => (args[2] as { background?: true })?.background);
    if (!url || inBackground) return false;

    const verb = calls[0]?.verb;
    const loads = step.effect.requests.filter(
      ({ kind, download }) => kind === "document" && !download,
    ).length;
    // A live page may replace its entry, and a mail or a second load adds one of its own.
    const pushes =
      loads === 1 ? calls.length === 1 : element?.attribs["data-phx-link-state"] === "push";
    if (step.effect.opened || (step.type === "visit" && step.cause === "tab"))
      this.#history = [url];
    else if (verb === "goBack") this.#history.pop();
    else if (verb === "reload" || (loads === 0 && url === this.current))
      this.#history.splice(-1, 1, url);
    else if (pushes && url !== this.current) this.#history.push(url);
    else this.#history = [url];
    return true;
  }
}
