import browser from "webextension-polyfill";
import type { Pairing } from "../../link/handshake.ts";
import type { Settings } from "../settings.ts";

/** A project that this browser has been connected to. */
export interface PairedProject extends Pairing {
  name: string;
  /**
   * The origins for which the user chose it. Of two projects, the later choice has the higher number.
   * The one that `pipewright record` serves has "*".
   */
  origins: Record<string, number>;
  /** The port of its app in development, as it last told. */
  appPort?: number;
  /** Choices made in the panel, which win over the project's own. */
  settings?: Settings;
}

export const PAIRINGS_KEY = "projects";
/** An open panel looks for each, so the oldest are forgotten. */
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
