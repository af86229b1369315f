import type { LiveEvent, Request } from "../format.ts";
import type { DocumentLoad, ElementReport, Gesture, Report } from "../journal/entries.ts";
import { hashText } from "../pages/trace.ts";
import type { SecretMasker } from "./masker.ts";
import { describeSecret, hasCustomName } from "./names.ts";
import { LOST_SECRET } from "./placeholders.ts";

/** Masks a report, except for its HTML and the value of a secret fill. The caller replaces those. */
export function maskReport(report: Report, masker: SecretMasker): Report {
  masker.drafts.observe(report);
  switch (report.kind) {
    case "gesture":
      return { ...report, ...maskGesture(report, masker) };
    case "request":
      return { ...report, request: maskRequest(report.request, masker) };
    case "live": {
      const event = report.secret && !masker.keepSecrets ? withoutKey(report.event) : report.event;
      return { ...report, event: maskEvent(event, masker) };
    }
    case "dialog": {
      const { message, answer } = report.dialog;
      const masked = answer ? { answer: masker.maskField(message, answer) } : {};
      return {
        ...report,
        dialog: { ...report.dialog, message: masker.maskText(message), ...masked },
      };
    }
    case "secrets":
      for (const [name, value] of report.fields) masker.addField(name, value);
      return { ...report, fields: [] };
    case "view":
      return { ...report, load: maskLoad(report.load, masker) };
    case "shown":
      return { ...report, load: maskLoad(report.load, masker), url: masker.maskUrl(report.url) };
    case "interruption":
    case "gap":
    case "swap":
    case "move":
    case "popped":
    case "close":
      return report;
    default:
      return { ...report, url: masker.maskUrl(report.url) };
  }
}

/** Applies the "Secret fields" setting (`names`) to a fill reported before the page had read it. */
export function withNamedSecret(report: Report, names: string[]): Report {
  if (report.kind !== "gesture" || report.action.type !== "fill") return report;
  const { action, field = "", target, trace } = report;
  const { id = "", autocomplete = "" } = trace?.levels[0]?.attributes ?? {};
  const isSecret = [autocomplete, field, id, target.name].some((one) => hasCustomName(one, names));
  if (!isSecret || action.value === "") return report;
  const secret = describeSecret(action.value, target.name, field);
  return { ...report, action: { ...action, secret } };
}

function maskLoad(load: DocumentLoad, masker: SecretMasker): DocumentLoad {
  return { ...load, url: masker.maskUrl(load.url) };
}

function maskGesture(gesture: Gesture, masker: SecretMasker): Partial<Gesture> {
  const { action, other, place, download } = gesture;
  return {
    ...maskElement(gesture, masker),
    action:
      action.type === "fill"
        ? {
            ...action,
            value: masker.maskText(action.value),
            hides: action.hides && masker.maskText(action.hides),
          }
        : action,
    other: other && maskElement(other, masker),
    download: download && {
      url: masker.maskUrl(download.url),
      name: masker.maskText(download.name),
    },
    place: place && { load: maskLoad(place.load, masker), url: masker.maskUrl(place.url) },
  };
}

function maskElement({ target, trace }: ElementReport, masker: SecretMasker): ElementReport {
  const maskSelector = (selector: string) => masker.maskText(selector, true);
  const levels = trace?.levels.map((level) => ({
    ...level,
    text: hashText(masker.maskText(level.text)),
    attributes: Object.fromEntries(
      Object.entries(level.attributes).map(([name, value]) => [name, masker.maskText(value, true)]),
    ),
  }));
  return {
    target: {
      ...target,
      name: masker.maskText(target.name),
      selectors: target.selectors.filter((one) => maskSelector(one) === one),
      ...(target.among && { among: maskSelector(target.among) }),
      ...(target.frame && { frame: masker.maskUrl(target.frame) }),
      ...(target.frames && {
        frames: target.frames.map((one) => (typeof one === "string" ? maskSelector(one) : one)),
      }),
      ...(target.hosts && { hosts: target.hosts.map(maskSelector) }),
    },
    trace: trace && levels && { ...trace, levels },
  };
}

function maskRequest(request: Request, masker: SecretMasker): Request {
  const { params, body, url, redirects } = request;
  return {
    ...request,
    ...(params && { params: masker.maskParams(params) }),
    ...(body && { body: maskBody(body, masker) }),
    url: masker.maskUrl(url),
    redirects: redirects.map((hop) => ({ ...hop, url: masker.maskUrl(hop.url) })),
  };
}

function maskBody(body: string, masker: SecretMasker): string {
  try {
    return JSON.stringify(masker.maskData(JSON.parse(body)));
  } catch {
    return masker.maskText(body);
  }
}

/** Hides which key was pressed: together, the key events would spell the secret. */
function withoutKey(event: LiveEvent): LiveEvent {
  if (event.kind !== "event") return event;
  const { key = "", value, ...rest } = (event.value ?? {}) as Record<string, unknown>;
  const isCharacter = [...String(key)].length === 1;
  const kept = Object.entries(rest).filter(
    ([name]) => !(isCharacter && /code$|^which$/i.test(name)),
  );
  const typed = value === undefined ? {} : { value: value && LOST_SECRET };
  return {
    ...event,
    value: { ...Object.fromEntries(kept), key: isCharacter ? "•" : key, ...typed },
  };
}

function maskEvent(event: LiveEvent, masker: SecretMasker): LiveEvent {
  if (event.kind !== "event") return { ...event, url: masker.maskUrl(event.url) };
  return {
    ...event,
    ...(event.params && { params: masker.maskParams(event.params) }),
    ...(event.value !== undefined && { value: masker.maskData(event.value) }),
  };
}
