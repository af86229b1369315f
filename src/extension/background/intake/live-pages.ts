import { ViewRenderer } from "../../../live/renderer.ts";
import type { RenderFailure } from "../../../live/transcript.ts";
import type { Report, UnrenderedView } from "../../../recording/journal/entries.ts";
import { recordingTab } from "../tabs/tabs.ts";

/** How long to wait for a page to send its frames again. It may have unloaded. */
const RESEND_MS = 2000;

interface LivePage {
  /** The document's `DocumentLoad.to`. */
  document: number;
  renderer: ViewRenderer;
  /** By key, the highest serial that has arrived. */
  newest: Map<string, number>;
  resendDue: number;
}

/** By tab. Nothing here is masked, so it stays in memory. */
const pages = new Map<number | undefined, LivePage>();

/**
 * Call this when a view arrives, and call the returned function from the queue. It renders the view
 * unless a newer one has replaced it, so that fast typing does not pile up work.
 */
export function queueView(
  tabId: number | undefined,
  { transcript, ...view }: UnrenderedView,
): () => Report | RenderFailure | undefined {
  const page = pageIn(tabId, view.load.to);
  page.newest.set(view.key, Math.max(view.serial, page.newest.get(view.key) ?? 0));

  return () => {
    for (const id of pages.keys()) if (!recordingTab(id)) pages.delete(id);
    if (!recordingTab(tabId)) return undefined;
    if (page.newest.get(view.key) !== view.serial) return void page.renderer.read(transcript);
    const result = page.renderer.render(transcript);
    if ("html" in result) page.resendDue = 0;
    else if (result.miss === "gap") page.resendDue = Date.now() + RESEND_MS;
    return "html" in result ? { ...view, ...result } : result.miss;
  };
}

/** Whether a page has been asked to send a view again. */
export function isViewDue(): boolean {
  return [...pages.values()].some(({ resendDue }) => resendDue > Date.now());
}

function pageIn(tabId: number | undefined, document: number): LivePage {
  const known = pages.get(tabId);
  if (known?.document === document) return known;
  const page = { document, renderer: new ViewRenderer(), newest: new Map(), resendDue: 0 };
  pages.set(tabId, page);
  return page;
}
