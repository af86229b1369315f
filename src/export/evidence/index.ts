import type { Element } from "../../html/tree.ts";
import type { Recording } from "../../recording/format.ts";
import { type StartingUser, startingUser } from "./accounts.ts";
import { tickersIn } from "./background.ts";
import type { TestPage } from "./pages.ts";
import { Records } from "./records.ts";
import { originOf, type Scene, scenesOf } from "./scenes.ts";
import { Wording } from "./wording.ts";

/** What a recording shows, whatever the target. */
export interface Evidence {
  origin: string;
  scenes: Scene[];
  records: Records;
  wording: Wording;
  /** Whether the text of this element changes on a timer. */
  ticks(element: Element, page: TestPage): boolean;
  user?: StartingUser;
}

export function evidenceOf(recording: Recording, testId?: string): Evidence {
  const scenes = scenesOf(recording, testId);
  const records = new Records(scenes);
  const user = startingUser(recording, scenes);
  const wording = new Wording(scenes, records, user?.email);
  return { origin: originOf(recording), scenes, records, wording, ticks: tickersIn(scenes), user };
}
