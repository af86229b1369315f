import browser from "webextension-polyfill";
import {
  isFromView,
  type LibraryMessages,
  listen,
  type PageMessages,
  type ViewMessages,
} from "../messages.ts";
import { serveReplay } from "../replay/background/serve.ts";
import { readSettings, secretFieldsOf } from "../settings.ts";
import { watchBadge } from "./badge.ts";
import { commands } from "./commands.ts";
import { serveInspector } from "./inspector.ts";
import { acceptMessage } from "./intake/intake.ts";
import { library } from "./library.ts";
import { whileRecording } from "./listeners.ts";
import { recoverBody, watchChromiumBodies } from "./network/bodies-chromium.ts";
import { watchFirefoxBodies } from "./network/bodies-firefox.ts";
import { hasDebugger } from "./network/debugger.ts";
import { watchNavigation } from "./network/navigation.ts";
import { watchRequests } from "./network/requests.ts";
import { remote } from "./remote.ts";
import { recover } from "./storage/recover.ts";
import { closeTab } from "./tabs/detach.ts";
import { watchNewTabs } from "./tabs/new-tabs.ts";
import { enqueue, recordingTab, tabNumber, tabOf } from "./tabs/tabs.ts";

void enqueue(recover);

// These must be added synchronously, or they would not wake a stopped background.
watchRequests();
watchNavigation();
watchNewTabs();
watchBadge();
serveInspector();
serveReplay();
if (hasDebugger) watchChromiumBodies();
else watchFirefoxBodies();
whileRecording(browser.tabs.onRemoved, (tabId) => void enqueue(() => closeTab(tabId)));

listen<ViewMessages>(commands, isFromView);
listen<LibraryMessages>(library, isFromView);
listen<PageMessages>({
  hello: (_, sender) =>
    enqueue(async () => {
      const tab = recordingTab(sender.tab?.id) ?? tabOf(sender.tab?.id);
      if (!tab) return false;
      const secretFields = secretFieldsOf(await readSettings());
      tab.stored.masker.customNames = secretFields;
      return {
        recordingId: tab.stored.id,
        tab: tabNumber(sender.tab?.id),
        paused: tab.since === undefined,
        secretFields,
        secrets: sender.frameId === 0 ? tab.stored.masker.sought : [],
      };
    }),
  report: async (message, sender) => ({ miss: await acceptMessage(sender.tab?.id, message) }),
  async hasBody(load, { tab }) {
    if (hasDebugger && tab?.id !== undefined) await recoverBody(tab.id, load);
    return enqueue(() => recordingTab(tab?.id)?.stored.hasBody(load) ?? true);
  },
});

// For the CLI and the tests, which reach the background through the browser's debugger.
Object.assign(globalThis, { pipewright: remote, commands });
