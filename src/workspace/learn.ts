// Plans a failed step again on the page that the test saw, which may lack what only development
// shows, or have other rows.
import type { ExportResult } from "../export/index.ts";
import type { Element } from "../html/tree.ts";
import type { SeenPage } from "../project/results.ts";
import type { Recording } from "../recording/format.ts";
import { parseAs } from "../recording/pages/parse.ts";
import { maskHtml } from "../recording/secrets/mask-html.ts";
import { SecretMasker } from "../recording/secrets/masker.ts";
import { replan } from "../repair/steps/replan.ts";
import { sameElementIn } from "../repair/steps/same-element.ts";
import { checksum } from "../system/changes.ts";

/** A copy of the recording whose test finds the element another way and asserts just the same. */
export function learnFrom(
  recording: Recording,
  exported: ExportResult,
  seen: { step: number; page: SeenPage },
  exportOf: (recording: Recording) => Promise<ExportResult>,
): Promise<Recording | undefined> {
  const page = maskSecrets(seen.page);
  const tree = parseAs(page.kind, page.html);
  const counterpartOf = (element: Element) => sameElementIn(tree, element);
  const key = checksum(page.html).slice(0, 16);
  return replan(recording, exported, { step: seen.step, page, key, counterpartOf }, exportOf);
}

/** The test has typed the secrets that it read from the environment, and its page may show them. */
export function maskSecrets({ kind, html }: SeenPage): SeenPage {
  const masker = new SecretMasker();
  for (const [key, value] of Object.entries(process.env)) {
    if (key.startsWith("PIPEWRIGHT_")) masker.add({ key, field: key, value });
  }
  return { kind, html: maskHtml(html, masker) };
}
