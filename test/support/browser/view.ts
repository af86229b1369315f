import { until } from "../until.ts";

/** What each browser provides for one document. `element` is an expression that finds one. */
export interface Surface {
  evaluate(expression: string): Promise<unknown>;
  click(element: string): Promise<void>;
  /** A click with Control (Command on macOS) held down. */
  toggleClick(element: string): Promise<void>;
  type(element: string, text: string): Promise<void>;
  /** A key as Playwright names it: "Enter", "Shift+Tab", "ControlOrMeta+a". */
  press(element: string, key: string): Promise<void>;
  upload(element: string, files: string[]): Promise<void>;
  screenshot(): Promise<Buffer>;
}

/** The browsers' words for an element that left the page before any input was sent to it. */
const REPLACED = /not attached to the DOM|stale element|is stale/i;

/**
 * A web page, the panel, the sidebar or the popup. Input is trusted, as a person's is. Each method
 * waits for its element: the first visible match of `css`, containing `text` if that is given.
 */
export class View {
  readonly #surface: Surface;

  constructor(surface: Surface) {
    this.#surface = surface;
  }

  /** Runs a self-contained function in the document. Arguments and result travel as JSON. */
  evaluate<T>(run: (...args: never[]) => T, ...args: unknown[]) {
    return this.#surface.evaluate(call(run, ...args)) as Promise<Awaited<T>>;
  }

  async waitFor(css: string, text = "") {
    await until(`"${css}" ${text && `with "${text}"`}`, () =>
      this.#surface.evaluate(`!!${call(find, css, text)}`),
    );
  }

  click(css: string, text = "") {
    return this.#act(css, text, (element) => this.#surface.click(element));
  }

  /** Clicks the field and replaces its text, key by key. */
  async fill(css: string, text: string) {
    await this.click(css);
    await this.press(css, "ControlOrMeta+a");
    await (text ? this.type(css, text) : this.press(css, "Backspace"));
  }

  /** Focuses the element and types, keeping what it holds. */
  type(css: string, text: string) {
    return this.#act(css, "", (element) => this.#surface.type(element, text));
  }

  press(css: string, key: string) {
    return this.#act(css, "", (element) => this.#surface.press(element, key));
  }

  /** Picks options by their text. A driver's own `select` fires made-up events, so it is not used. */
  async select(css: string, first: string, ...more: string[]) {
    await this.waitFor(css);
    const isList = await this.#surface.evaluate(`${call(find, css, "")}.multiple`);
    if (!isList) return this.type(css, first);
    await this.click(`${css} option`, first);
    for (const text of more) {
      await this.#act(`${css} option`, text, (element) => this.#surface.toggleClick(element));
    }
  }

  upload(css: string, ...files: string[]) {
    return this.#act(css, "", (element) => this.#surface.upload(element, files));
  }

  async text(css: string) {
    await this.waitFor(css);
    return this.#surface.evaluate(`${call(find, css, "")}.textContent`) as Promise<string>;
  }

  /** The text of every match, as it is now: use it with `expect.poll`. */
  texts(css: string) {
    return this.evaluate(
      (css: string) => [...document.querySelectorAll(css)].map((match) => match.textContent),
      css,
    );
  }

  /** A PNG. */
  screenshot() {
    return this.#surface.screenshot();
  }

  async #act(css: string, text: string, act: (element: string) => Promise<void>) {
    await this.waitFor(css, text);
    try {
      await act(call(find, css, text));
    } catch (error) {
      if (!REPLACED.test(error.message)) throw error;
      await this.#act(css, text, act);
    }
  }
}

export function call(run: (...args: never[]) => unknown, ...args: unknown[]) {
  // tsx wraps inner functions in a helper, `__name`, that the browser lacks.
  return `((__name) => (${run})(...${JSON.stringify(args)}))((inner) => inner)`;
}

/** Runs in the browser. It waits for deferred scripts: without them links behave differently. */
function find(css: string, text: string) {
  if (document.readyState !== "complete") return null;
  const matches = [...document.querySelectorAll(css)];
  return matches.find((match) => match.checkVisibility() && match.textContent.includes(text));
}
