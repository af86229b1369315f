import type { LiveEvent, Request } from "../format.ts";
import type { DocumentLoad, ElementReport, Gesture, Report } from "../journal/entries.ts";
import type { SecretMasker } from "./masker.ts";
import { LOST_SECRET } from "./placeholders.ts";
import { describeSecret, isNamedSecret } from "./rules.ts";

/** Masks all of a report but its HTML and the value of a secret fill, which the caller replaces. */
export function maskReport(report: Report, masker: SecretMasker): Report {
  masker.drafts.follow(report);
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

/** Marks a fill as secret by the user's `names`, for a page that did not know them yet. */
export function withNamedSecret(report: Report, names: string[]): Report {
  if (report.kind !== "gesture" || report.action.type !== "fill") return report;
  const { action, field = "", target, trace } = report;
  const { id = "", autocomplete = "" } = trace?.levels[0]?.attributes ?? {};
  const isSecret = isNamedSecret([autocomplete, field, id, target.name], names);
  if (!isSecret || action.value === "") return report;
  const secret = describeSecret(action.value, target.name, field);
  return { ...report, action: { ...action, secret } };
}

function maskLoad(load: DocumentLoad, masker: SecretMasker): DocumentLoad {
  return { ...load, url: masker.maskUrl(load.url) };
}

function maskGesture(gesture: Gesture, masker: SecretMasker): Partial<Gesture> {
  const { action, other, place } = gesture;
  return {
    ...maskSighting(gesture, masker),
    action: action.type === "fill" ? { ...action, value: masker.maskText(action.value) } : action,
    other: other && maskSighting(other, masker),
    place: place && { load: maskLoad(place.load, masker), url: masker.maskUrl(place.url) },
  };
}

function maskSighting({ target, trace }: ElementReport, masker: SecretMasker): ElementReport {
  const maskSelector = (selector: string) => masker.maskText(selector, true);
  const levels = trace?.levels.map((level) => ({
    ...level,
    text: masker.maskText(level.text),
    attributes: Object.fromEntries(
      Object.entries(level.attributes).map(([name, value]) => [name, masker.maskText(value, true)]),
    ),
  }));
  return {
    target: {
      ...target,
      name: masker.maskText(target.name),
      selectors: target.selectors.filter((one) => maskSelector(one) === one),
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

/** One by one, the keys would spell the secret. */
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
