import type { Recording } from "../../../recording/format.ts";
import { LIMITS, OVER_LIMIT } from "../../../recording/limits.ts";
import { maskHtml } from "../../../recording/secrets/mask-html.ts";
import type { SecretMasker } from "../../../recording/secrets/masker.ts";
import { erase, read, write } from "../../storage.ts";
import { digest } from "./digest.ts";
import { vendorKeysIn } from "./vendor-keys.ts";

/** The size limit applies to the saved file, so the pages must leave room for the steps. */
const ROOM_FOR_STEPS = 10 * 1024 * 1024;

/** The masked HTML of one recording's pages. Identical pages are stored once. */
export class PageStore {
  /** HTML by key. The object is changed in place. */
  readonly all: Recording["pages"];
  #recordingId: string;
  #size: number;

  private constructor(recordingId: string, pages: Recording["pages"]) {
    this.#recordingId = recordingId;
    this.all = Object.assign(Object.create(null), pages);
    this.#size = Object.values(pages).reduce((sum, html) => sum + sizeInFile(html), 0);
  }

  static async open(recordingId: string): Promise<PageStore> {
    return new PageStore(recordingId, await read("page", [recordingId]));
  }

  get(key: string): string | undefined {
    return this.all[key];
  }

  /** Masks and stores a page, and returns its key. Throws if it exceeds a limit. */
  async add(source: string, masker: SecretMasker): Promise<string> {
    if (source.length > LIMITS.pageSize) throw new Error(OVER_LIMIT.pageSize);
    const html = maskHtml(source, masker, vendorKeysIn(source));
    const key = (await digest(html)).slice(0, 12);
    await this.put(key, html);
    return key;
  }

  /** Stores a page that is already masked. */
  async put(key: string, html: string): Promise<void> {
    if (key in this.all) return;
    const size = sizeInFile(html);
    if (this.#size + size > LIMITS.recordingSize - ROOM_FOR_STEPS)
      throw new Error(OVER_LIMIT.recordingSize);
    await write("page", [this.#recordingId, key], html);
    this.all[key] = html;
    this.#size += size;
  }

  async remove(keys: string[]): Promise<void> {
    for (const key of keys) {
      const html = this.all[key];
      if (html !== undefined) this.#size -= sizeInFile(html);
      delete this.all[key];
    }
    if (keys.length > 0) await erase("page", [this.#recordingId], keys);
  }
}

function sizeInFile(html: string): number {
  return new TextEncoder().encode(JSON.stringify(html)).length;
}
