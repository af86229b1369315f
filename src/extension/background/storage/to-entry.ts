import type { JournalEntry, Report } from "../../../recording/journal/entries.ts";
import { maskReport } from "../../../recording/secrets/mask-report.ts";
import type { SecretMasker } from "../../../recording/secrets/masker.ts";
import { LOST_SECRET } from "../../../recording/secrets/placeholders.ts";
import { isDistinctive } from "../../../recording/secrets/spellings.ts";
import { digest } from "./digest.ts";
import type { PageStore } from "./page-store.ts";

interface Context {
  recordingId: string;
  masker: SecretMasker;
  pages: PageStore;
  /** The key of the page that the user is looking at. */
  lastPage?: string;
}

/**
 * Turns a report into a journal entry: its secrets are masked, and its HTML is stored as a page.
 */
export async function toEntry(raw: Report, context: Context): Promise<JournalEntry> {
  const { masker, pages } = context;
  const report = maskReport(await maskTypedSecret(raw, context), masker);
  if (!("html" in report)) return report;
  const { html, ...rest } = report;
  return { ...rest, page: await pages.add(html, masker) };
}

/** Replaces a secret fill's value with a placeholder, and registers the secret with the masker. */
async function maskTypedSecret(report: Report, context: Context): Promise<Report> {
  if (report.kind !== "gesture" || report.action.type !== "fill") return report;
  const { recordingId, masker, pages, lastPage = "" } = context;
  const { continues: key = report.key, field = "", action } = report;
  if (!action.secret) return report;
  const { secret: _, ...plain } = action;
  if (masker.keepSecrets) return { ...report, action: plain };

  const known = action.value !== LOST_SECRET && {
    value: action.value,
    digest: await digest(recordingId + action.value),
    common: !isDistinctive(action.value) && (pages.get(lastPage)?.includes(action.value) ?? false),
  };
  return { ...report, action: { ...action, value: masker.add({ key, field, ...known }) } };
}
