import browser from "webextension-polyfill";
import type { Pairing } from "../../link/handshake.ts";
import type { Settings } from "../settings.ts";

/** A project that this browser has been connected to. */
export interface PairedProject extends Pairing {
  name: string;
  /**
   * The origins for which the user chose this project, each with a rank: the latest choice has the
   * highest. The project that `pipewright record` serves has the origin "*".
   */
  origins: Record<string, number>;
  /** The app's development port, as last reported by the project. */
  appPort?: number;
  /** Choices made in the panel, which override the project's settings. */
  settings?: Settings;
}

export const PAIRINGS_KEY = "projects";
/** An open panel tries to connect to every pairing, so drop the oldest. */
const MAX_PAIRINGS = 20;

export async function readPairings(): Promise<PairedProject[]> {
  const stored = await browser.storage.local.get(PAIRINGS_KEY);
  return (stored[PAIRINGS_KEY] as PairedProject[] | undefined) ?? [];
}

export function writePairings(pairings: PairedProject[]): Promise<void> {
  // Firefox would turn each undefined field into a null.
  const plain = JSON.parse(JSON.stringify(pairings.slice(0, MAX_PAIRINGS)));
  return browser.storage.local.set({ [PAIRINGS_KEY]: plain });
}
