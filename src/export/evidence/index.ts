import type { Element } from "../../html/tree.ts";
import type { Recording } from "../../recording/format.ts";
import { type StartingUser, startingUser } from "./accounts.ts";
import { tickersIn } from "./background.ts";
import type { Reading, TestPage } from "./pages.ts";
import { Records } from "./records.ts";
import { originOf, type Scene, scenesOf } from "./scenes.ts";
import { type Upload, uploadsIn } from "./uploads.ts";
import { Wording } from "./wording.ts";

/** What a recording shows, whatever the target. */
export interface Evidence {
  origin: string;
  scenes: Scene[];
  records: Records;
  wording: Wording;
  /** Whether the text of this element changes on a timer. */
  ticks(element: Element, page: TestPage): boolean;
  fileSent(scene: Scene, param: string, fileName: string): Upload | undefined;
  user?: StartingUser;
}

export function evidenceOf(recording: Recording, reading?: Reading): Evidence {
  const scenes = scenesOf(recording, reading);
  const records = new Records(scenes);
  const user = startingUser(recording, scenes);
  const wording = new Wording(scenes, records, user?.email);
  return {
    origin: originOf(recording),
    scenes,
    records,
    wording,
    ticks: tickersIn(scenes),
    fileSent: uploadsIn(scenes),
    user,
  };
}
