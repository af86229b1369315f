import { documentTree, fragmentTree } from "../../html/parse.ts";
import type { Document } from "../../html/tree.ts";
import { addressOf } from "../../recording/address.ts";
import { align } from "../../recording/align.ts";
import type { Locate } from "../../recording/assemble.ts";
import { LIMITS, OVER_LIMIT } from "../../recording/limits.ts";
import { maskHtml } from "../../recording/mask-html.ts";
import type { Trace } from "../../recording/trace.ts";
import type { Vault } from "../../recording/vault.ts";
import { erase, read, write } from "../storage.ts";
import { digest } from "./digest.ts";

/** A gesture is aligned with a page and its view, and often with the one before again. */
const PARSED_KEPT = 4;

/** The masked HTML of one recording, each page once. */
export class PageStore {
  #recordingId: string;
  #pages: Map<string, string>;
  #trees = new Map<string, Document>();
  #addresses = new WeakMap<Trace, Map<string, string | undefined>>();

  private constructor(recordingId: string, pages: Record<string, string>) {
    this.#recordingId = recordingId;
    this.#pages = new Map(Object.entries(pages));
  }

  static async open(recordingId: string): Promise<PageStore> {
    return new PageStore(recordingId, await read("page", [recordingId]));
  }

  get(key: string): string | undefined {
    return this.#pages.get(key);
  }

  get all(): Record<string, string> {
    return Object.fromEntries(this.#pages);
  }

  /** Gives the page's key. Throws if it is past a limit. */
  async add(source: string, vault: Vault): Promise<string> {
    if (source.length > LIMITS.pageSize) throw new Error(OVER_LIMIT.pageSize);
    const html = maskHtml(source, vault);
    const key = (await digest(html)).slice(0, 12);
    await this.put(key, html);
    return key;
  }

  /** For a page that is masked already. */
  async put(key: string, html: string): Promise<void> {
    if (this.#pages.has(key)) return;
    const size = [...this.#pages.values()].reduce((sum, page) => sum + page.length, html.length);
    if (size > LIMITS.recordingSize) throw new Error(OVER_LIMIT.recordingSize);
    await write("page", [this.#recordingId, key], html);
    this.#pages.set(key, html);
  }

  async keepOnly(keys: string[]): Promise<void> {
    const kept = new Set(keys);
    const unused = [...this.#pages.keys()].filter((key) => !kept.has(key));
    for (const key of unused) this.#pages.delete(key);
    if (unused.length > 0) await erase("page", [this.#recordingId], unused);
  }

  locate: Locate = (trace, key, as) => {
    const known = this.#addresses.get(trace) ?? new Map<string, string | undefined>();
    this.#addresses.set(trace, known);
    if (!known.has(key)) {
      const element = align(this.#tree(key, as), trace);
      known.set(key, element && addressOf(element));
    }
    return known.get(key);
  };

  #tree(key: string, as: "page" | "view"): Document {
    const parse = as === "page" ? documentTree : fragmentTree;
    const tree = this.#trees.get(key) ?? parse(this.get(key) ?? "");
    this.#trees.set(key, tree);
    const [oldest = key] = this.#trees.keys();
    if (this.#trees.size > PARSED_KEPT) this.#trees.delete(oldest);
    return tree;
  }
}
