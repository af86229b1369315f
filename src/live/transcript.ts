// Rendering a large LiveView is slow and would make the recorded page stutter. So the page only logs
// the server's socket frames and sends them to the background, where a `ViewRenderer` renders them.

export interface Container {
  tag: string;
  attributes: Record<string, string>;
}

/** Consecutive frames of one view, ending with its newest. */
export interface FrameRange {
  /** The id of the view's container. */
  id: string;
  /** Differs for each join in a document. */
  join: number;
  /** How many frames came before these. */
  from: number;
  frames: string[];
}

/** The frames of all of a page's LiveViews, up to one point in time. */
export interface Transcript {
  main: Container;
  views: FrameRange[];
}

/** `added` is what is new since the last update. `all` is everything, for a restarted renderer. */
export interface Update<T> {
  added: T;
  all(): T;
}

/** Why a transcript was not rendered: frames are missing, a diff is invalid, or it never arrived. */
export type RenderFailure = "gap" | "broken" | "lost";

/** Bounds the memory of a page whose server pushes for hours. */
const MAX_LOG_LENGTH = 30_000_000;

/** The frames that have rendered one view since its join. */
export class FrameLog {
  readonly #view: Pick<FrameRange, "id" | "join">;
  #frames: string[] = [];
  #length = 0;
  #dropped = 0;
  /** How many of `#frames` `take` has returned so far. */
  #taken = 0;

  constructor(id: string, join: number) {
    this.#view = { id, join };
  }

  add(frame: string): void {
    this.#frames.push(frame);
    this.#length += frame.length;
  }

  take(): Update<FrameRange> {
    const [frames, dropped, end] = [this.#frames, this.#dropped, this.#frames.length];
    const from = (start: number) => ({
      ...this.#view,
      from: dropped + start,
      frames: frames.slice(start, end),
    });
    const added = from(this.#taken);
    this.#taken = end;
    if (this.#length > MAX_LOG_LENGTH) {
      this.#dropped += end;
      this.#frames = [];
      this.#length = this.#taken = 0;
    }
    return { added, all: () => from(0) };
  }
}
