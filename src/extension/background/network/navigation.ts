import browser from "webextension-polyfill";
import type { VisitCause } from "../../../recording/journal/entries.ts";
import { accessErrorFor } from "../access.ts";
import { acceptFrom, drainInbox } from "../intake/intake.ts";
import { whileRecording } from "../listeners.ts";
import { enqueue, recordingTab, saveTab } from "../tabs/tabs.ts";

type Commit = browser.WebNavigation.OnCommittedDetailsType;

const USER_TRANSITIONS = new Set(["typed", "auto_bookmark", "generated", "keyword", "start_page"]);

/** Reports where recorded tabs go, and whether the user or the page took them there. */
export function watchNavigation(): void {
  const { webNavigation } = browser;
  whileRecording(webNavigation.onCommitted, (details) => void reportCommit(details, false));
  whileRecording(
    webNavigation.onHistoryStateUpdated,
    (details) => void reportCommit(details, true),
  );
  whileRecording(
    webNavigation.onReferenceFragmentUpdated,
    (details) => void reportCommit(details, true),
  );
}

function reportCommit(details: Commit, sameDocument: boolean): Promise<void> {
  const { tabId, frameId, url, timeStamp: at } = details;
  return enqueue(async () => {
    const tab = recordingTab(tabId);
    if (!tab || frameId !== 0) return;
    const cause = causeOf(details, sameDocument);
    if (/^https?:/.test(url)) {
      const key = `commit ${crypto.randomUUID()}`;
      const redirected =
        cause !== "history" &&
        !sameDocument &&
        details.transitionQualifiers.includes("server_redirect");
      await acceptFrom(tabId, { kind: "commit", key, at, url, cause, sameDocument, redirected });
    }
    if (sameDocument || tab.since === undefined) return;
    await drainInbox();
    const error = await accessErrorFor(url);
    if (error?.message !== tab.error?.message) await saveTab(Object.assign(tab, { error }));
  });
}

function causeOf(details: Commit, sameDocument: boolean): VisitCause | undefined {
  const { transitionType, transitionQualifiers } = details;
  // Back and Forward keep the history entry's original type, so check the qualifier first.
  if (transitionQualifiers.includes("forward_back")) return "history";
  if (sameDocument || transitionQualifiers.includes("client_redirect")) return undefined;
  if (transitionType === "reload") return "reload";
  return USER_TRANSITIONS.has(transitionType) ? "address" : undefined;
}
