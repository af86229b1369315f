import type { RenderFailure } from "../live/transcript.ts";
import type { PageReport, Report } from "../recording/journal/entries.ts";
import { maskReport } from "../recording/secrets/mask-report.ts";
import { SecretMasker } from "../recording/secrets/masker.ts";
import { LOST_SECRET, splitAtSecrets } from "../recording/secrets/placeholders.ts";
import { type ReportMessage, send } from "./messages.ts";
import { write } from "./storage.ts";

/** A background that was stopped may take seconds to start on a busy machine. */
const ATTEMPTS = 25;
const RETRY_MS = 200;

/**
 * Sends a page's reports to the background. A message to a stopped background is lost if the page
 * unloads before it wakes, but a write to storage is not. So each report is sent as a message, and
 * a masked copy is also written to the inbox in storage.
 */
export class Outbox {
  recordingId?: string;
  tab?: number;
  /** Until the page has the "Secret fields" setting, no fill is safe to store. */
  knowsSecretFields = false;
  #id = crypto.getRandomValues(new Uint32Array(2)).join("-");
  #loadUrl = new SecretMasker().maskUrl(location.origin + location.pathname);
  #loadedAt = Date.now();
  #revision = 0;
  #masker = new SecretMasker();

  /** Adds the secrets typed on earlier pages, since this page may show them. */
  learn(secrets: SecretMasker["sought"]): void {
    const isNew = ({ key }: { key: string }) =>
      !this.#masker.records.some((one) => one.key === key);
    for (const secret of secrets.filter(isNew)) this.#masker.add(secret);
  }

  post(report: PageReport): Promise<RenderFailure | undefined> {
    const revision = ++this.#revision;
    const isFill = report.kind === "gesture" && report.action.type === "fill";
    if (isFill && !this.knowsSecretFields) return deliver({ report, revision, unsure: true });
    // HTML is large, and only the background can mask it.
    const isPage = report.kind === "view" || report.kind === "body";
    if (isPage || (report.kind !== "gesture" && !this.recordingId))
      return deliver({ report, revision });
    const copy = `${this.#id}-${revision}`;
    const delivered = deliver({ report, revision, copy });
    const { recordingId, tab } = this;
    const stored = {
      report: this.#mask(recordingId ? { ...report, tab } : withoutPageText(report)),
      revision,
      recordingId,
      loadUrl: this.#loadUrl,
      loadedAt: this.#loadedAt,
    };
    write("inbox", [copy], stored).catch(() => {});
    return delivered;
  }

  #mask(report: Report): Report {
    let masked = report;
    if (report.kind === "gesture" && report.action.type === "fill" && report.action.secret) {
      const { continues: key = report.key, field = "", action } = report;
      const value = this.#masker.add({ key, field, value: action.value });
      masked = { ...report, action: { ...action, value } };
    }
    // Only the background knows each secret's number in the recording.
    const parts = splitAtSecrets(JSON.stringify(maskReport(masked, this.#masker)));
    return JSON.parse(parts.map((part, index) => (index % 2 ? LOST_SECRET : part)).join(""));
  }
}

/** Strips page text from a gesture: until the background sends the secrets, any text may be one. */
function withoutPageText(report: Report): Report {
  if (report.kind !== "gesture") return report;
  const { target, trace, place, other } = report;
  const anonymous = ({ tag, selectors }: typeof target) => ({
    tag,
    name: "",
    selectors: selectors.slice(-1),
  });
  const levels = trace?.levels.map((level) => {
    const kept = Object.entries(level.attributes).filter(([name]) =>
      /^(id|name|type|class)$/.test(name),
    );
    return { ...level, text: "", attributes: Object.fromEntries(kept) };
  });
  return {
    ...report,
    target: {
      ...anonymous(target),
      ...(target.frame && { frame: location.origin + location.pathname }),
    },
    trace: trace && levels && { ...trace, levels },
    other: other && { target: anonymous(other.target) },
    place: /[?#]/.test(`${place?.url}${place?.load.url}`) ? undefined : place,
  };
}

async function deliver(message: ReportMessage): Promise<RenderFailure | undefined> {
  for (let attempt = 0; attempt < ATTEMPTS; attempt++) {
    // Chromium may end a message to a worker that is being stopped with neither answer nor error.
    const reply = await send("report", message).catch(() => undefined);
    if (reply) return reply.miss;
    await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
  }
  return "lost";
}
