import { setReplies } from "../../capture/replayed.ts";
import { shared } from "../../capture/shared.ts";
import { copyDom, isLiveViewIdle } from "../../session/dom/in-page.ts";
import { pause } from "../../session/pause.ts";
import { listen } from "../messages.ts";
import { perform } from "../replay/page/actions.ts";
import type { PageMessages } from "../replay/protocol.ts";

/** How long to wait for an action's effect, such as a form submission, to begin. */
const REACTION_MS = 50;
const LONGEST_DEBOUNCE_MS = 2000;
const DEFAULT_DEBOUNCE_MS = 300;

let copy = { id: "", nodes: [] as Node[] };
let leavingSince: number | undefined;
let busyUntil = 0;

// Two copies of this script would perform each action twice.
if (!shared.replaying) serve();
shared.replaying = true;

function serve(): void {
  const cancelLeave = () => {
    leavingSince = undefined;
  };
  addEventListener("beforeunload", leave);
  addEventListener("pageshow", (event) => event.persisted && cancelLeave());
  addEventListener("popstate", cancelLeave);

  listen<PageMessages>({
    async replayCopyDom({ cancelledAt }) {
      // In a hidden tab each timer takes a second, and the background waits only two for a reply.
      if (!document.hidden) await pause(Math.max(0, Math.min(busyUntil - Date.now(), REACTION_MS)));
      const calm = await isLiveViewIdle();
      if (leavingSince && leavingSince <= cancelledAt) cancelLeave();
      if (!calm || leavingSince || Date.now() < busyUntil) return {};
      setReplies(undefined);
      const { nodes, json } = copyDom();
      copy = { id: String(Math.random()), nodes };
      return { copy: { id: copy.id, json } };
    },

    async replayPerform({ copyId, index, action, replies, allowHidden }) {
      const element = copyId === copy.id ? (copy.nodes[index] as HTMLElement) : undefined;
      if (!element?.isConnected) return "gone";
      if (action.type === "drag" && !copy.nodes[action.to]?.isConnected) return "gone";
      const mustBeVisible =
        !allowHidden && ["click", "drag", "fill", "hover"].includes(action.type);
      if (mustBeVisible && !isVisible(element)) return "hidden";
      setReplies(replies);
      busyUntil = Number.POSITIVE_INFINITY;
      await perform(element, action, copy.nodes).finally(() => {
        busyUntil = Date.now() + REACTION_MS + debounceOf(element);
      });
      return "done";
    },

    replayLeave({ back }) {
      leave();
      // `tabs.goBack` would skip the pages that had no real user input.
      if (back) history.back();
      return true;
    },
  });
}

function leave(): void {
  leavingSince = Date.now();
}

function isVisible(element: Element): boolean {
  const isContents = getComputedStyle(element).display === "contents";
  return isContents || element.checkVisibility({ visibilityProperty: true });
}

/** A debounced LiveView change belongs to this step, so the replay waits for it. */
function debounceOf(element: Element): number {
  const delay = element.getAttribute("phx-debounce");
  if (delay === null) return 0;
  return Math.min(delay === "" ? DEFAULT_DEBOUNCE_MS : Number(delay) || 0, LONGEST_DEBOUNCE_MS);
}
