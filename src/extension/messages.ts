import browser from "webextension-polyfill";
import type { RenderFailure } from "../live/transcript.ts";
import type { Patch } from "../recording/editing/patch.ts";
import type { Recording } from "../recording/format.ts";
import type { DocumentLoad, PageReport } from "../recording/journal/entries.ts";
import type { SecretMasker } from "../recording/secrets/masker.ts";
import type {
  InspectorBroadcasts,
  InspectorMessages,
  PickerMessages,
} from "./inspector/protocol.ts";
import type { ReplayMessages } from "./replay/protocol.ts";
import type { TabError } from "./tab-error.ts";

/** A report on its way from a page. A higher `revision` of the same key is newer. */
export interface ReportMessage {
  report: PageReport;
  revision: number;
  /**
   * The storage key of its masked copy, which is read if the page unloads before this is delivered.
   */
  copy?: string;
  /** The page had not received the "Secret fields" setting yet, so the background must apply it. */
  unsure?: boolean;
}

/** A recording without its pages, which are large and are read from storage by key. */
export type Outline = Omit<Recording, "pages">;

export interface TabState {
  status: "empty" | "recording" | "paused";
  /** Present while it records, and different after each Record. */
  runId?: number;
  recordingId?: string;
  outline?: Outline;
  /** The insertion point, as the number of steps that come after newly recorded ones. */
  trailingSteps?: number;
  error?: TabError;
}

export interface RecordingSummary {
  id: string;
  title: string;
  /** The test's name while the recording has no title. */
  defaultTitle: string;
  /** The host of its first page. */
  site?: string;
  steps: number;
  updated: number;
  /** When it was moved to the bin. */
  deleted?: number;
}

type Tab = { tabId: number };

/** From a content script to the background. */
export interface PageMessages {
  /** Also the heartbeat. Returns false if the tab has no recording. */
  hello():
    | {
        recordingId: string;
        tab?: number;
        paused: boolean;
        secretFields: string[];
        secrets: SecretMasker["sought"];
      }
    | false;
  /** `miss` says why a view's transcript could not be rendered. */
  report(message: ReportMessage): { miss?: RenderFailure };
  /** Returns whether the background has the response that made this document. */
  hasBody(load: DocumentLoad): boolean;
}

/** From the extension's own views to the background. */
export interface ViewMessages {
  state(tab: Tab): TabState;
  /**
   * Records new steps after the first `after`, or at the end. If the reload would lose what the
   * user has typed, it returns "typed-input" instead of starting, unless `force` is set.
   */
  record(options: Tab & { force?: boolean; after?: number }): "typed-input" | undefined;
  pause(tab: Tab): void;
  /** Erases the tab's recording. With `id`, does nothing if the tab now has another recording. */
  clear(options: Tab & { id?: string }): void;
  setTitle(change: Tab & { title: string }): void;
  /** Edits the recording `id`, whichever tab has it now. */
  patch(change: { id: string; patch: Patch }): void;
  dismissError(tab: Tab): void;
  askForAccess(options: { origin: string }): void;
  origin(tab: Tab): string | undefined;
}

/** From the panel to the background, about the stored recordings. */
export interface LibraryMessages {
  library(): RecordingSummary[];
  outline(options: { id: string }): Outline;
  /** Without an id, the tab gets a new, empty recording. Its old one stays in the library. */
  open(options: Tab & { id?: string }): void;
  rename(options: { id: string; title: string }): void;
  /** Moves it to the bin. */
  remove(options: { id: string }): void;
  restore(options: { id: string }): void;
  /** Erases recordings that are in the bin, for good. */
  erase(options: { ids: string[] }): void;
}

/** From the background to a tab's content scripts. */
export interface TabMessages {
  /** Only a document that has had the recorder since it loaded answers this. */
  resume(): true;
  suspend(options: { forGood: boolean }): void;
}

/** From the background to every open view. */
export interface Broadcasts {
  changed(tab: Tab): void;
}

type Sender = browser.Runtime.MessageSender;
type Arguments<Table, Name extends keyof Table> = Table[Name] extends (...args: infer A) => unknown
  ? A
  : never;
type Result<Table, Name extends keyof Table> = Table[Name] extends (...args: never) => infer R
  ? R
  : never;

export type Handlers<Table> = {
  [Name in keyof Table]: (
    payload: Arguments<Table, Name>[0],
    sender: Sender,
  ) => Result<Table, Name> | Promise<Result<Table, Name>>;
};

interface Envelope {
  name: string;
  payload?: unknown;
}
type Reply = { result?: unknown; error?: string } | undefined;

type Sendable = PageMessages &
  ViewMessages &
  LibraryMessages &
  Broadcasts &
  InspectorMessages &
  PickerMessages &
  ReplayMessages &
  InspectorBroadcasts;

export function send<Name extends keyof Sendable>(
  name: Name,
  ...[payload]: Arguments<Sendable, Name>
): Promise<Result<Sendable, Name>> {
  return unwrap(sendAcrossRestart({ name, payload }));
}

/** The error from a background that is about to restart. `send` retries with the new one. */
export const RESTARTING = "Pipewright was restarting. Try again.";
const RESTART_MS = 10_000;
const RESTART_POLL_MS = 25;

async function sendAcrossRestart(envelope: Envelope): Promise<Reply> {
  const ask = () => browser.runtime.sendMessage<Envelope, Reply>(envelope);
  let reply = await ask();
  const deadline = Date.now() + RESTART_MS;
  while (reply?.error === RESTARTING && Date.now() < deadline) {
    await new Promise((resolve) => setTimeout(resolve, RESTART_POLL_MS));
    reply = (await ask().catch(() => undefined)) ?? reply;
  }
  // Chromium gives no error when a worker stops while it handles a message.
  return reply ?? { error: "Pipewright was stopped before it answered. Try again." };
}

/** Returns undefined if no content script listens there. */
export function sendToTab<Name extends keyof TabMessages>(
  tabId: number,
  name: Name,
  ...[payload]: Arguments<TabMessages, Name>
): Promise<Result<TabMessages, Name> | undefined> {
  const sent = browser.tabs.sendMessage(tabId, { name, payload });
  return unwrap<Result<TabMessages, Name>>(sent).catch(() => undefined);
}

/** Sends to one frame. Returns undefined if nothing listens there, and rethrows its errors. */
export function sendCommand(
  tabId: number,
  name: string,
  payload: unknown,
  frameId = 0,
): Promise<unknown> {
  const sent = browser.tabs.sendMessage(tabId, { name, payload }, { frameId });
  return unwrap(sent.catch(() => undefined));
}

async function unwrap<T>(sent: Promise<unknown>): Promise<T> {
  const reply = (await sent) as Reply;
  if (reply?.error !== undefined) throw new Error(reply.error);
  return reply?.result as T;
}

/** Handles one table's messages from senders that `accepts` allows. Returns a function to stop. */
export function listen<Table>(
  handlers: Handlers<Table>,
  accepts: (sender: Sender) => boolean = () => true,
): () => void {
  const listener = (message: unknown, sender: Sender): Promise<Reply> | undefined => {
    const { name, payload } = message as Envelope;
    if (!Object.hasOwn(handlers, name) || !accepts(sender)) return undefined;
    const handle = handlers[name as keyof Table] as (payload: unknown, sender: Sender) => unknown;
    return new Promise((resolve) => resolve(handle(payload, sender))).then(
      (result) => ({ result }),
      (error: Error) => ({ error: error.message }),
    );
  };
  browser.runtime.onMessage.addListener(listener);
  return () => browser.runtime.onMessage.removeListener(listener);
}

export function isFromView({ url }: Sender): boolean {
  return url?.startsWith(browser.runtime.getURL("")) ?? false;
}
