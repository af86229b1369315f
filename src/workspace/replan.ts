// Plans a failed step again on the page that the test saw. That page may have other rows than the
// recorded one, or lack what only development shows.
import type { ExportResult } from "../export/index.ts";
import type { Element } from "../html/tree.ts";
import type { SeenPage } from "../project/results.ts";
import type { Recording } from "../recording/format.ts";
import { parseAs } from "../recording/pages/parse.ts";
import { replan } from "../repair/steps/replan.ts";
import { sameElementIn } from "../repair/steps/same-element.ts";
import { checksum } from "../system/changes.ts";

/** A copy of the recording whose test locates the element another way, with the same assertions. */
export function replanFailedStep(
  recording: Recording,
  exported: ExportResult,
  { step, page }: { step: number; page: SeenPage },
  exportOf: (recording: Recording) => Promise<ExportResult>,
): Promise<Recording | undefined> {
  const tree = parseAs(page.kind, page.html);
  const counterpartOf = (element: Element) => sameElementIn(tree, element);
  const key = checksum(page.html).slice(0, 16);
  return replan(recording, exported, { step, page, key, counterpartOf }, exportOf);
}
