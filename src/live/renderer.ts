import { Element } from "domhandler";
import { outerHtml } from "../html/serialize.ts";
import { parseFrame, responseOf } from "./frame.ts";
import type { FrameRange, RenderFailure, Transcript } from "./transcript.ts";
import { fillContainer, View } from "./view.ts";

const CLIENT_ATTRIBUTE = /^data-phx-(root-id|pid|id|ref-.*)$/;
const CLIENT_CLASS = /^phx-(connected|(\w+-)?(loading|error))$/;

/** Renders one document's LiveViews from its transcripts, in whatever order they come. */
export class ViewRenderer {
  /** By `FrameRange.join`. */
  #states = new Map<number, ViewState>();

  /** Keeps a transcript's frames, and forgets the views that have left. */
  read({ views }: Transcript): void {
    const known = this.#states;
    this.#states = new Map(
      views.map((view) => [view.join, (known.get(view.join) ?? new ViewState()).add(view)]),
    );
  }

  /** The main container as a test sees it. Never throws. */
  render(transcript: Transcript): { html: string } | { miss: RenderFailure } {
    this.read(transcript);
    const { main, views } = transcript;
    const byId = new Map(
      views.map((view) => {
        const state = this.#states.get(view.join);
        // Diffs cannot be undone, so an older transcript is rendered from scratch.
        return [view.id, state?.isBefore(view) ? state : new ViewState().add(view)];
      }),
    );
    if (!views.every((view) => byId.get(view.id)?.advanceTo(endOf(view)))) return { miss: "gap" };

    const element = new Element(main.tag.toLowerCase(), serverAttributes(main.attributes));
    let state: ViewState | undefined;
    try {
      fillContainer(element, (id) => {
        state = byId.get(id);
        if (state?.broken) throw new Error("a diff did not fit");
        return state?.view;
      });
      return { html: outerHtml(element) };
    } catch {
      if (state) state.broken = true;
      return { miss: "broken" };
    }
  }
}

/** One view, as far as its frames have been applied. */
class ViewState {
  view = new View();
  /** A diff could not be applied, so the view's state is unknown until it joins again. */
  broken = false;
  #applied = 0;
  /** Frames not yet applied, by position. */
  readonly #waiting = new Map<number, string>();

  isBefore(range: FrameRange): boolean {
    return this.#applied <= endOf(range);
  }

  add({ from, frames }: FrameRange): this {
    for (const [index, frame] of frames.entries()) {
      if (from + index >= this.#applied) this.#waiting.set(from + index, frame);
    }
    return this;
  }

  /** Applies the frames before `end`. Returns false if one is missing. */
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

function endOf({ from, frames }: FrameRange): number {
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
