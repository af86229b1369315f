// Makes up the step that acting on an element would record, so that the exporter can write it.
import type { Message } from "../../export/evidence/messages.ts";
import type { TestPage } from "../../export/evidence/pages.ts";
import { eventsOf, nestedViewOf } from "../../export/targets/live-view-test/model.ts";
import { type AnyNode, attribute, type Element, rootOf } from "../../html/tree.ts";
import {
  controlType,
  fieldKind,
  formOf,
  isSubmitButton,
  optionsOf,
  optionText,
} from "../../page/controls.ts";
import { textPairs } from "../../page/encode.ts";
import { formEntries } from "../../page/entries.ts";
import { Fields, optionValue } from "../../page/fields.ts";
import { closest, type Page } from "../../page/page.ts";
import { clickRequest } from "../../page/request.ts";
import type { Effect, LiveEvent } from "../../recording/format.ts";
import type { Action } from "../../recording/journal/entries.ts";

const SAMPLES: Record<string, string> = {
  email: "someone@example.com",
  url: "https://example.com",
  number: "1",
  range: "1",
  date: "2030-01-31",
  time: "12:00",
  "datetime-local": "2030-01-31T12:00",
  month: "2030-01",
  week: "2030-W05",
  color: "#336699",
};

/** The element that takes a click on this one: the button, say, and not the icon inside it. */
export function actorFor(element: Element): Element {
  const acts = ({ name, attribs }: Element) =>
    name === "a" || name === "button" || "phx-click" in attribs;
  return (!fieldKind(element) && closest(element, acts)) || element;
}

/** A page to act on. What one step enters is there for the next. */
interface Rehearsal {
  seen: TestPage;
  page: Page;
}

export function rehearsalOn(seen: TestPage, tree: AnyNode): Rehearsal {
  const page = { url: seen.url.href, tree: rootOf(tree), encoding: "utf-8", fields: new Fields() };
  return { seen, page: page as Page };
}

/** What a person would do with the element, and what the browser would send. */
export function rehearse(
  element: Element,
  { seen, page }: Rehearsal,
): { action: Action; effect: Effect } {
  const action = enter(page, element);
  const events = seen.live ? liveEvents(page, seen, element, action) : [];
  const request =
    action.type === "click" && events.length === 0 ? clickRequest(page, element) : undefined;
  const staysHere = request?.method === "GET" && attribute(element, "href")?.startsWith("#");
  const requests: Effect["requests"] = [];
  if (request && !staysHere) {
    const { method, url, body } = request;
    requests.push({
      kind: "document",
      method,
      url,
      params: body && textPairs(body.entries),
      redirects: [],
      status: 200,
    });
  }
  return { action, effect: { requests, events, dialogs: [] } };
}

function enter({ fields }: Page, element: Element): Action {
  const kind = fieldKind(element);
  if (kind === "file")
    return { type: "upload", files: [{ name: "file.txt", type: "text/plain", size: 1 }] };
  if (kind === "text") {
    const value = SAMPLES[controlType(element)] ?? "text";
    fields.enter(element, { value });
    return { type: "fill", value };
  }
  if (kind === "select") {
    const selected = optionsOf(element).filter(optionValue).slice(0, 1);
    fields.enter(element, { selected });
    const options = selected.map((option) => ({
      value: optionValue(option),
      text: optionText(option),
    }));
    return { type: "select", options };
  }
  if (!kind) return { type: "click" };
  const checked = kind === "radio" || !fields.checked(element);
  fields.enter(element, { checked });
  return kind === "radio" ? { type: "choose" } : { type: "check", checked };
}

function liveEvents(page: Page, seen: TestPage, element: Element, action: Action): LiveEvent[] {
  const view = nestedViewOf(element, seen)?.attribs.id;
  const isPlainLink =
    element.name === "a" && !element.attribs["data-phx-link"] && !element.attribs["phx-click"];
  const clicked = isPlainLink ? undefined : eventsOf(element, "click", seen, { view });
  if (clicked) return clicked.map(recorded);

  const form = formOf(element);
  const submits = action.type === "click";
  if (!form || (submits && !isSubmitButton(element))) return [];
  const params = textPairs(formEntries(page, form, submits ? element : undefined));
  const sent = eventsOf(form, submits ? "submit" : "change", seen, { view }) ?? [];
  const field = submits ? undefined : attribute(element, "name");
  return sent
    .map(recorded)
    .map((event) => (event.kind === "event" ? { ...event, params, field } : event));
}

function recorded(message: Message): LiveEvent {
  if (message.kind !== "event") {
    return {
      kind: message.kind === "patch" ? "patch" : "navigate",
      url: message.url.href,
      by: "client",
    };
  }
  const { type, event, values, view, component } = message;
  return { kind: "event", type, event, value: Object.fromEntries(values), view, component };
}
