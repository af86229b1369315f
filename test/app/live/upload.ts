import { attributes, html } from "../html.ts";

interface Entry {
  ref: string;
  name: string;
  size: number;
  chunks: Buffer[];
  preflighted?: boolean;
  done?: boolean;
}

/** Small, so that even a short file takes several chunks. */
const CHUNK_SIZE = 1024;
const MAX_FILE_SIZE = 100_000;

/** The server's side of one `live_file_input`. */
export class Upload {
  ref: string;
  entries: Entry[] = [];

  constructor(ref: string) {
    this.ref = ref;
  }

  get tooLarge() {
    return this.entries.filter(({ size }) => size > MAX_FILE_SIZE);
  }

  choose(files: Omit<Entry, "chunks">[] = []) {
    if (files.length > 0) this.entries = files.map((file) => ({ ...file, chunks: [] }));
  }

  entry(ref: string) {
    return this.entries.find((entry) => entry.ref === ref);
  }

  /** The reply to `allow_upload`. `tokenFor` gives what opens an entry's channel. */
  allow(tokenFor: (ref: string) => string) {
    const { ref, tooLarge } = this;
    if (tooLarge.length > 0) return { ref, error: tooLarge.map((one) => [one.ref, "too_large"]) };
    for (const entry of this.entries) entry.preflighted = true;
    return {
      ref,
      config: { chunk_size: CHUNK_SIZE, chunk_timeout: 10_000, max_entries: 1 },
      entries: Object.fromEntries(this.entries.map((entry) => [entry.ref, tokenFor(entry.ref)])),
      errors: {},
    };
  }

  consume() {
    return this.entries
      .splice(0)
      .filter(({ done }) => done)
      .map(({ name, chunks }) => ({ name, content: Buffer.concat(chunks) }));
  }

  input(name: string) {
    const refs = (keep: (entry: Entry) => unknown) =>
      this.entries
        .filter(keep)
        .map(({ ref }) => ref)
        .join(",");
    return html`<input${attributes({
      id: this.ref,
      type: "file",
      name,
      "data-phx-hook": "Phoenix.LiveFileUpload",
      "data-phx-update": "ignore",
      "data-phx-upload-ref": this.ref,
      "data-phx-active-refs": refs(() => true),
      "data-phx-done-refs": refs(({ done }) => done),
      "data-phx-preflighted-refs": refs(({ preflighted }) => preflighted),
    })}>`;
  }
}
