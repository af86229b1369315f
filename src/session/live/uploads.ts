import { attribute, type Element, hasAttribute } from "../../html/tree.ts";
import { type Payload, payloadOf } from "../../live/frame.ts";
import type { Upload } from "../../page/fields.ts";
import { needsScript } from "../errors/explain.ts";
import type { Connection } from "./connection.ts";

export const UPLOAD_REF = "data-phx-upload-ref";

/** The view, and optionally its component, that receives an event. */
export interface Recipient {
  id: string;
  cid?: number;
}

interface UploadEntry {
  ref: string;
  file: Upload;
}

/** Tracks and uploads the files chosen in a page's `live_file_input`s. */
export class Uploads {
  /** The files that are yet to be uploaded, by their input's ref. */
  readonly #chosen = new Map<string | undefined, UploadEntry[]>();
  #count = 0;

  constructor(readonly connection: Connection) {}

  choose(input: Element, files: Upload[]): void {
    const ref = attribute(input, UPLOAD_REF);
    const earlier = hasAttribute(input, "multiple") ? this.#pendingFiles(input) : [];
    const entries = files.map((file) => ({ ref: String(this.#count++), file }));
    this.#chosen.set(ref, [...earlier, ...entries]);
  }

  /** The `uploads` part of the input's change event. */
  changePayload(input: Element): Payload {
    const ref = attribute(input, UPLOAD_REF);
    const path = attribute(input, "name");
    const entries = this.#chosen.get(ref)?.map((entry) => ({ path, ...details(entry) })) ?? [];
    return ref && entries.length > 0 ? { [ref]: entries } : {};
  }

  /** Uploads the files that were just chosen, for `auto_upload`. */
  async autoUpload(input: Element, to: Recipient): Promise<void> {
    await this.#send(input, this.#chosen.get(attribute(input, UPLOAD_REF)) ?? [], to);
  }

  /** Sends a form's files. False if the server refuses one, which stops the submit. */
  async sendAll(controls: Element[], to: Recipient): Promise<boolean> {
    if (controls.some((control) => attribute(control, "data-phx-error-refs"))) return false;
    for (const input of controls) {
      if (!(await this.#send(input, this.#pendingFiles(input), to))) return false;
    }
    return true;
  }

  /** The input's pending files, except those that the server has cancelled. */
  #pendingFiles(input: Element): UploadEntry[] {
    const active = attribute(input, "data-phx-active-refs")?.split(",") ?? [];
    const chosen = this.#chosen.get(attribute(input, UPLOAD_REF)) ?? [];
    return chosen.filter(({ ref }) => active.includes(ref));
  }

  async #send(input: Element, entries: UploadEntry[], { id, cid }: Recipient): Promise<boolean> {
    if (entries.length === 0) return true;
    const ref = attribute(input, UPLOAD_REF);
    const during = `during the upload of ${entries.map(({ file }) => file.name).join(", ")}`;
    const push = (event: string, payload: Payload) =>
      this.connection.push(id, event, { ref, cid, ...payload }, during);
    const allowed = await push("allow_upload", { entries: entries.map(details) });
    const tokens = payloadOf(allowed.entries);
    const refused = entries.filter((entry) => tokens[entry.ref] === undefined);
    this.#chosen.set(ref, refused);

    let complete = refused.length === 0;
    for (const entry of entries) {
      const token = tokens[entry.ref];
      if (token === undefined || this.connection.leaving) continue;
      // An external upload is made by the app's own script.
      if (typeof token !== "string") throw needsScript(input);
      const error = await this.#transfer(entry, token, payloadOf(allowed.config), during);
      const event = attribute(input, "phx-progress") ?? null;
      await push("progress", { event, entry_ref: entry.ref, progress: error ? { error } : 100 });
      complete &&= !error;
    }
    return complete;
  }

  /** Uploads one file in chunks. Returns the server's reason if that fails. */
  async #transfer({ ref, file }: UploadEntry, token: string, config: Payload, during: string) {
    const { socket } = this.connection;
    const size = Number(config.chunk_size);
    if (!(size >= 1)) throw new Error(`The LiveView did not give a chunk size ${during}.`);
    let reply = await socket.push(`lvu:${ref}`, "phx_join", { token }, during);
    // An empty file is one empty chunk.
    for (let start = 0; reply.ok && start < Math.max(file.bytes.length, 1); start += size) {
      const chunk = file.bytes.subarray(start, start + size);
      reply = await socket.push(`lvu:${ref}`, "chunk", chunk, during);
    }
    return reply.ok ? undefined : (reply.response.reason ?? "failed");
  }
}

function details({ ref, file: { name, type, bytes } }: UploadEntry) {
  return { ref, name, type, size: bytes.length, relative_path: "", last_modified: Date.now() };
}
