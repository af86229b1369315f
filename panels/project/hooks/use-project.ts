import { useEffect, useState } from "preact/hooks";
import browser from "webextension-polyfill";
import { send } from "../../../src/extension/messages.ts";
import { projectsFor, withChoice } from "../../../src/extension/project/choose.ts";
import {
  PAIRINGS_KEY,
  type PairedProject,
  readPairings,
  writePairings,
} from "../../../src/extension/project/pairings.ts";
import type { Settings } from "../../../src/extension/settings.ts";
import { connect, type Link } from "../../../src/link/client.ts";
import { fromCode } from "../../../src/link/handshake.ts";
import type { ProjectStatus } from "../../../src/link/protocol.ts";
import { watchStorage } from "../../shared/watch-storage.ts";
import { useLinks } from "./use-links.ts";
import { useStatus } from "./use-status.ts";

export interface TabProject {
  /** Empty until the tab has shown a web page. */
  origin?: string;
  /** The tab's project, whether or not its CLI is running. */
  paired?: PairedProject;
  link?: Link;
  /** Absent until the project has been read. */
  status?: ProjectStatus;
  /** Every project whose CLI is running. */
  running: PairedProject[];
  /** Rejects with a message for the user. */
  pair(code: string): Promise<void>;
  choose(project: PairedProject): void;
  /** Keeps the tab's project when the tab goes to this origin. */
  assignOrigin(origin: string): void;
  forget(): void;
  changeSettings(change: Settings): void;
}

const PAIRING_ERRORS = {
  absent: "Nothing answers to this code. Is `pipewright serve` still running?",
  refused: "This code was refused. Copy it again from `pipewright serve`.",
};

export function useProject(tabId: number): TabProject {
  const known = useOrigin(tabId);
  const origin = known ?? "";
  const [pairings, change] = usePairings();
  const links = useLinks(pairings);
  const candidates = known === undefined ? [] : projectsFor(origin, pairings);
  const paired = candidates.find(({ key }) => links[key]) ?? candidates[0];
  const link = paired && links[paired.key];
  const status = useStatus(link, paired?.settings?.target);

  const update = (fields: Partial<PairedProject>) =>
    change((all) => all.map((each) => (each.key === paired?.key ? { ...each, ...fields } : each)));
  const appPort = status?.facts?.port;
  useEffect(() => {
    if (appPort && appPort !== paired?.appPort) update({ appPort });
  }, [appPort, paired?.key]);

  return {
    origin,
    paired,
    link,
    status,
    running: pairings.filter(({ key }) => links[key]),
    async pair(code) {
      const pairing = fromCode(code);
      if (!pairing) throw new Error("That is not a whole code. It starts with pw_.");
      const proven = await connect(pairing);
      if (typeof proven === "string") throw new Error(PAIRING_ERRORS[proven]);
      proven.close();
      change((all) => {
        const old = all.find(({ key }) => key === pairing.key);
        const project = { origins: {}, ...old, ...pairing, name: proven.project.name };
        return withChoice(all, project, origin);
      });
    },
    choose: (project) => change((all) => withChoice(all, project, origin)),
    assignOrigin: (next) => change((all) => (paired ? withChoice(all, paired, next) : all)),
    forget: () => change((all) => all.filter(({ key }) => key !== paired?.key)),
    changeSettings: (settings) => update({ settings: { ...paired?.settings, ...settings } }),
  };
}

type PairingsUpdate = (all: PairedProject[]) => PairedProject[];

function usePairings(): [PairedProject[], (change: PairingsUpdate) => void] {
  const [pairings, setPairings] = useState<PairedProject[]>([]);
  useEffect(() => {
    const refresh = () => void readPairings().then(setPairings);
    return watchStorage((key) => key === PAIRINGS_KEY, refresh);
  }, []);
  return [pairings, (change) => void readPairings().then((all) => writePairings(change(all)))];
}

function useOrigin(tabId: number): string | undefined {
  const [origin, setOrigin] = useState<string>();
  useEffect(() => {
    // An error page or a new tab has no origin, and keeps the project of the page before it.
    const refresh = () =>
      void send("origin", { tabId }).then((now) =>
        setOrigin((old = "") => (now?.startsWith("http") ? now : old)),
      );
    refresh();
    browser.devtools.network.onNavigated.addListener(refresh);
    return () => browser.devtools.network.onNavigated.removeListener(refresh);
  }, [tabId]);
  return origin;
}
