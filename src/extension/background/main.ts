import browser from "webextension-polyfill";
import {
  isFromView,
  type LibraryMessages,
  listen,
  type PageMessages,
  type ViewMessages,
} from "../messages.ts";
import { serveReplay } from "../replay/serve.ts";
import { readSettings, secretFieldsOf } from "../settings.ts";
import { watchBadge } from "./badge.ts";
import { recoverBody, watchChromiumBodies } from "./bodies-chromium.ts";
import { watchFirefoxBodies } from "./bodies-firefox.ts";
import { commands } from "./commands.ts";
import { hasDebugger } from "./debugger.ts";
import { serveInspector } from "./inspector.ts";
import { acceptParcel } from "./intake.ts";
import { library } from "./library.ts";
import { whileRecording } from "./listeners.ts";
import { watchNavigation } from "./navigation.ts";
import { watchNewTabs } from "./new-tabs.ts";
import { recover } from "./recover.ts";
import { closeTab } from "./release.ts";
import { remote } from "./remote.ts";
import { watchRequests } from "./requests.ts";
import { inTurn, recordingTab, tabNumber, tabOf } from "./tabs.ts";

void inTurn(recover);

// Only listeners added in this first turn wake a stopped background.
watchRequests();
watchNavigation();
watchNewTabs();
watchBadge();
serveInspector();
serveReplay();
if (hasDebugger) watchChromiumBodies();
else watchFirefoxBodies();
whileRecording(browser.tabs.onRemoved, (tabId) => void inTurn(() => closeTab(tabId)));

listen<ViewMessages>(commands, isFromView);
listen<LibraryMessages>(library, isFromView);
listen<PageMessages>({
  hello: (_, sender) =>
    inTurn(async () => {
      const tab = recordingTab(sender.tab?.id) ?? tabOf(sender.tab?.id);
      if (!tab) return false;
      const secretFields = secretFieldsOf(await readSettings());
      return {
        recordingId: tab.take.id,
        tab: tabNumber(sender.tab?.id),
        paused: tab.since === undefined,
        secretFields,
        secrets: sender.frameId === 0 ? tab.take.vault.sought : [],
      };
    }),
  report: async (parcel, sender) => ({ miss: await acceptParcel(sender.tab?.id, parcel) }),
  async hasBody(load, { tab }) {
    if (hasDebugger && tab?.id !== undefined) await recoverBody(tab.id, load);
    return inTurn(() => recordingTab(tab?.id)?.take.hasBody(load) ?? true);
  },
});

// For the command and the tests, which reach the background through the browser's debugger.
Object.assign(globalThis, { pipewright: remote, commands });
