import { setReplies } from "../../capture/replayed.ts";
import { shared } from "../../capture/shared.ts";
import { copyDom, isLiveViewCalm } from "../../session/dom/in-page.ts";
import { pause } from "../../session/pause.ts";
import { listen } from "../messages.ts";
import { perform } from "../replay/acts.ts";
import type { PuppetMessages } from "../replay/protocol.ts";

/** Time for what a gesture sets off, such as a form's submission, to begin. */
const REACTION_MS = 50;
const LONGEST_DEBOUNCE_MS = 2000;
const DEFAULT_DEBOUNCE_MS = 300;

let copy = { id: "", nodes: [] as Node[] };
let leaving: number | undefined;
let busyUntil = 0;

// Two copies of this script would make each gesture twice.
if (!shared.replaying) serve();
shared.replaying = true;

function serve(): void {
  const stay = () => {
    leaving = undefined;
  };
  addEventListener("beforeunload", leave);
  addEventListener("pageshow", (event) => event.persisted && stay());
  addEventListener("popstate", stay);

  listen<PuppetMessages>({
    async replayLook({ stayed }) {
      await pause(Math.max(0, Math.min(busyUntil - Date.now(), REACTION_MS)));
      const calm = await isLiveViewCalm();
      if (leaving && leaving <= stayed) stay();
      if (!calm || leaving || Date.now() < busyUntil) return {};
      setReplies(undefined);
      const { nodes, json } = copyDom();
      copy = { id: String(Math.random()), nodes };
      return { copied: { id: copy.id, json } };
    },

    async replayAct({ copy: id, index, act, replies, unseen }) {
      const element = id === copy.id ? (copy.nodes[index] as HTMLElement) : undefined;
      if (!element?.isConnected) return "gone";
      if (act.type === "drag" && !copy.nodes[act.to]?.isConnected) return "gone";
      const needsSight = !unseen && ["click", "drag", "fill", "hover"].includes(act.type);
      if (needsSight && !isVisible(element)) return "hidden";
      setReplies(replies);
      busyUntil = Number.POSITIVE_INFINITY;
      await perform(element, act, copy.nodes).finally(() => {
        busyUntil = Date.now() + REACTION_MS + debounceOf(element);
      });
      return "done";
    },

    replayLeave({ back }) {
      leave();
      // The browser's own Back skips the pages on which no person has acted.
      if (back) history.back();
      return true;
    },
  });
}

function leave(): void {
  leaving = Date.now();
}

function isVisible(element: Element): boolean {
  const isContents = getComputedStyle(element).display === "contents";
  return isContents || element.checkVisibility({ visibilityProperty: true });
}

/** A change that LiveView holds back belongs to this step. */
function debounceOf(element: Element): number {
  const delay = element.getAttribute("phx-debounce");
  if (delay === null) return 0;
  return Math.min(delay === "" ? DEFAULT_DEBOUNCE_MS : Number(delay) || 0, LONGEST_DEBOUNCE_MS);
}
