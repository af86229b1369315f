import type { LiveEvent, Request } from "./format.ts";
import type { Gesture, Load, Report, Sighting } from "./journal.ts";
import { LOST_SECRET } from "./placeholders.ts";
import { describeSecret, isNamedSecret } from "./sensitive.ts";
import type { Vault } from "./vault.ts";

/** Masks all of a report but its HTML and the value of a secret fill, which the caller replaces. */
export function maskReport(report: Report, vault: Vault): Report {
  vault.drafts.follow(report);
  switch (report.kind) {
    case "gesture":
      return { ...report, ...maskGesture(report, vault) };
    case "request":
      return { ...report, request: maskRequest(report.request, vault) };
    case "live": {
      const event = report.secret && !vault.keepSecrets ? withoutKey(report.event) : report.event;
      return { ...report, event: maskEvent(event, vault) };
    }
    case "dialog": {
      const { message, answer } = report.dialog;
      const masked = answer ? { answer: vault.maskField(message, answer) } : {};
      return {
        ...report,
        dialog: { ...report.dialog, message: vault.maskText(message), ...masked },
      };
    }
    case "view":
      return { ...report, load: maskLoad(report.load, vault) };
    case "shown":
      return { ...report, load: maskLoad(report.load, vault), url: vault.maskUrl(report.url) };
    case "interruption":
    case "gap":
    case "swap":
    case "move":
    case "popped":
    case "close":
      return report;
    default:
      return { ...report, url: vault.maskUrl(report.url) };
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

function maskLoad(load: Load, vault: Vault): Load {
  return { ...load, url: vault.maskUrl(load.url) };
}

function maskGesture(gesture: Gesture, vault: Vault): Partial<Gesture> {
  const { action, other, place } = gesture;
  return {
    ...maskSighting(gesture, vault),
    action: action.type === "fill" ? { ...action, value: vault.maskText(action.value) } : action,
    other: other && maskSighting(other, vault),
    place: place && { load: maskLoad(place.load, vault), url: vault.maskUrl(place.url) },
  };
}

function maskSighting({ target, trace }: Sighting, vault: Vault): Sighting {
  const maskSelector = (selector: string) => vault.maskText(selector, true);
  const levels = trace?.levels.map((level) => ({
    ...level,
    text: vault.maskText(level.text),
    attributes: Object.fromEntries(
      Object.entries(level.attributes).map(([name, value]) => [name, vault.maskText(value, true)]),
    ),
  }));
  return {
    target: {
      ...target,
      name: vault.maskText(target.name),
      selectors: target.selectors.filter((one) => maskSelector(one) === one),
      ...(target.frame && { frame: vault.maskUrl(target.frame) }),
      ...(target.frames && {
        frames: target.frames.map((one) => (typeof one === "string" ? maskSelector(one) : one)),
      }),
      ...(target.hosts && { hosts: target.hosts.map(maskSelector) }),
    },
    trace: trace && levels && { ...trace, levels },
  };
}

function maskRequest(request: Request, vault: Vault): Request {
  const { params, body, url, redirects } = request;
  return {
    ...request,
    ...(params && { params: vault.maskParams(params) }),
    ...(body && { body: maskBody(body, vault) }),
    url: vault.maskUrl(url),
    redirects: redirects.map((hop) => ({ ...hop, url: vault.maskUrl(hop.url) })),
  };
}

function maskBody(body: string, vault: Vault): string {
  try {
    return JSON.stringify(vault.maskData(JSON.parse(body)));
  } catch {
    return vault.maskText(body);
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

function maskEvent(event: LiveEvent, vault: Vault): LiveEvent {
  if (event.kind !== "event") return { ...event, url: vault.maskUrl(event.url) };
  return {
    ...event,
    ...(event.params && { params: vault.maskParams(event.params) }),
    ...(event.value !== undefined && { value: vault.maskData(event.value) }),
  };
}
