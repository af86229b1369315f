// Rendering a large view takes several frames, which a recorded page must not lose. So the page
// only keeps the server's frames and passes them on, and a `ViewRenderer` elsewhere renders them.

export interface Container {
  tag: string;
  attributes: Record<string, string>;
}

/** A run of one view's frames, up to its newest. */
export interface Excerpt {
  /** That of the view's container. */
  id: string;
  /** Differs for each join in a document. */
  join: number;
  /** How many frames came before these. */
  from: number;
  frames: string[];
}

/** A page's LiveViews at one moment. */
export interface Transcript {
  main: Container;
  views: Excerpt[];
}

/** What is new since the last time, and on demand all of it, for a reader that has lost its place. */
export interface Instalment<T> {
  news: T;
  whole(): T;
}

/** Why a transcript gave no HTML: earlier frames are missing, a diff does not fit, or it was lost. */
export type RenderFailure = "gap" | "broken" | "lost";

/** Bounds the memory of a page whose server pushes for hours. */
const MAX_LOG_LENGTH = 30_000_000;

/** The frames that have rendered one view since its join. */
export class FrameLog {
  readonly #view: Pick<Excerpt, "id" | "join">;
  #frames: string[] = [];
  #length = 0;
  #dropped = 0;
  /** How many of `#frames` have been in an instalment. */
  #taken = 0;

  constructor(id: string, join: number) {
    this.#view = { id, join };
  }

  add(frame: string): void {
    this.#frames.push(frame);
    this.#length += frame.length;
  }

  take(): Instalment<Excerpt> {
    const [frames, dropped, end] = [this.#frames, this.#dropped, this.#frames.length];
    const from = (start: number) => ({
      ...this.#view,
      from: dropped + start,
      frames: frames.slice(start, end),
    });
    const news = from(this.#taken);
    this.#taken = end;
    if (this.#length > MAX_LOG_LENGTH) {
      this.#dropped += end;
      this.#frames = [];
      this.#length = this.#taken = 0;
    }
    return { news, whole: () => from(0) };
  }
}
