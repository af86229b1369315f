import browser from "webextension-polyfill";
import { SecretMasker, type SecretRecord } from "../../../recording/secrets/masker.ts";

// A restarted worker must go on masking, so a masker is kept in session storage, which lives in
// memory and is closed to pages. Developer tools can list that storage, so the values are encrypted.
// Their key is in IndexedDB, where scripts can use it but not read it.

const { session } = browser.storage;
const CIPHER = { name: "AES-GCM", length: 256 };

interface Encrypted {
  iv: number[];
  bytes: number[];
}

/** Stores one recording's masker until the browser closes. */
export class SecretStore {
  #saved: string;

  private constructor(
    private readonly recordingId: string,
    readonly masker: SecretMasker,
  ) {
    this.#saved = this.#state();
  }

  /** `highest` is the highest number that a secret has in the recording. */
  static async open(recordingId: string, highest: number): Promise<SecretStore> {
    const keys = keysOf(recordingId);
    const { [keys.records]: records, [keys.values]: values } = await session.get(
      Object.values(keys),
    );
    const masker = new SecretMasker(records as SecretRecord[] | undefined, highest);
    const memory = values && (await decrypt(values as Encrypted).catch(console.error));
    if (typeof memory === "string") masker.restore(JSON.parse(memory));
    return new SecretStore(recordingId, masker);
  }

  static remove(recordingId: string): Promise<void> {
    return session.remove(Object.values(keysOf(recordingId)));
  }

  /** Writes only if the masker has changed. */
  async save(): Promise<void> {
    const state = this.#state();
    if (state === this.#saved) return;
    const keys = keysOf(this.recordingId);
    // If encryption fails, a restarted worker can still mask by field name.
    const values = await encrypt(JSON.stringify(this.masker.memory)).catch(console.error);
    await session.set({ [keys.records]: this.masker.records, [keys.values]: values ?? null });
    this.#saved = state;
  }

  #state(): string {
    return JSON.stringify([this.masker.records, this.masker.memory]);
  }
}

function keysOf(recordingId: string) {
  return { records: `secrets/${recordingId}`, values: `secrets/${recordingId}/values` };
}

async function encrypt(text: string): Promise<Encrypted> {
  const iv = crypto.getRandomValues(new Uint8Array(12));
  const plain = new TextEncoder().encode(text);
  const bytes = await crypto.subtle.encrypt({ ...CIPHER, iv }, await cipherKey(), plain);
  return { iv: [...iv], bytes: [...new Uint8Array(bytes)] };
}

async function decrypt({ iv, bytes }: Encrypted): Promise<string> {
  const cipher = { ...CIPHER, iv: new Uint8Array(iv) };
  const plain = await crypto.subtle.decrypt(cipher, await cipherKey(), new Uint8Array(bytes));
  return new TextDecoder().decode(plain);
}

let loadedKey: CryptoKey | undefined;

async function cipherKey(): Promise<CryptoKey> {
  if (loadedKey) return loadedKey;
  const opening = indexedDB.open("keys");
  opening.onupgradeneeded = () => opening.result.createObjectStore("keys");
  const database = await resultOf(opening);
  const keys = (mode: IDBTransactionMode) => database.transaction("keys", mode).objectStore("keys");
  let key: CryptoKey | undefined = await resultOf(keys("readonly").get("secrets"));
  if (!key) {
    key = await crypto.subtle.generateKey(CIPHER, false, ["encrypt", "decrypt"]);
    await resultOf(keys("readwrite").add(key, "secrets"));
  }
  database.close();
  loadedKey = key;
  return key;
}

function resultOf<T>(request: IDBRequest<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}
