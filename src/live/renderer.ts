import { Element } from "domhandler";
import { outerHtml } from "../html/serialize.ts";
import { parseFrame, responseOf } from "./frame.ts";
import type { Excerpt, RenderFailure, Transcript } from "./transcript.ts";
import { fillContainer, View } from "./view.ts";

const CLIENT_ATTRIBUTE = /^data-phx-(root-id|pid|id|ref-.*)$/;
const CLIENT_CLASS = /^phx-(connected|(\w+-)?(loading|error))$/;

/** Renders one document's LiveViews from its transcripts, in whatever order they come. */
export class ViewRenderer {
  /** By join. */
  #copies = new Map<number, Copy>();

  /** Keeps a transcript's frames, and forgets the views that have left. */
  read({ views }: Transcript): void {
    const known = this.#copies;
    this.#copies = new Map(
      views.map((view) => [view.join, (known.get(view.join) ?? new Copy()).add(view)]),
    );
  }

  /** The main container as a test sees it. Never throws. */
  render(transcript: Transcript): { html: string } | { miss: RenderFailure } {
    this.read(transcript);
    const { main, views } = transcript;
    const byId = new Map(
      views.map((view) => {
        const copy = this.#copies.get(view.join);
        // Diffs cannot be undone, so a transcript that was overtaken starts from nothing.
        return [view.id, copy?.isBefore(view) ? copy : new Copy().add(view)];
      }),
    );
    if (!views.every((view) => byId.get(view.id)?.advanceTo(endOf(view)))) return { miss: "gap" };

    const element = new Element(main.tag.toLowerCase(), serverAttributes(main.attributes));
    let copy: Copy | undefined;
    try {
      fillContainer(element, (id) => {
        copy = byId.get(id);
        if (copy?.broken) throw new Error("a diff did not fit");
        return copy?.view;
      });
      return { html: outerHtml(element) };
    } catch {
      if (copy) copy.broken = true;
      return { miss: "broken" };
    }
  }
}

/** One view, as far as its frames have been applied. */
class Copy {
  view = new View();
  /** A diff did not fit, so nothing is known of the view until it joins again. */
  broken = false;
  #applied = 0;
  /** By position. */
  readonly #waiting = new Map<number, string>();

  isBefore(excerpt: Excerpt): boolean {
    return this.#applied <= endOf(excerpt);
  }

  add({ from, frames }: Excerpt): this {
    for (const [index, frame] of frames.entries()) {
      if (from + index >= this.#applied) this.#waiting.set(from + index, frame);
    }
    return this;
  }

  /** Tells whether all the frames up to there were at hand. */
  advanceTo(end: number): boolean {
    while (this.#applied < end) {
      const frame = this.#waiting.get(this.#applied);
      if (frame === undefined) return false;
      this.#waiting.delete(this.#applied++);
      if (!this.broken) this.#apply(frame);
    }
    return true;
  }

  #apply(text: string): void {
    const frame = parseFrame(text);
    const { rendered, diff = rendered, cids } = frame ? responseOf(frame) : {};
    try {
      if (Array.isArray(cids)) this.view.dropComponents(cids);
      if (diff !== undefined) this.view.merge(diff);
    } catch {
      this.broken = true;
    }
  }
}

function endOf({ from, frames }: Excerpt): number {
  return from + frames.length;
}

function serverAttributes(attributes: Record<string, string>): Record<string, string> {
  const entries = Object.entries(attributes).flatMap(([name, value]) => {
    if (name !== "class") return CLIENT_ATTRIBUTE.test(name) ? [] : [[name, value]];
    const classes = value.split(/\s+/).filter((one) => one && !CLIENT_CLASS.test(one));
    return classes.length > 0 ? [[name, classes.join(" ")]] : [];
  });
  return Object.fromEntries(entries);
}
