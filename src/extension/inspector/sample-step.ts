import type { Message } from "../../analysis/messages/messages.ts";
import type { TestPage } from "../../analysis/pages/test-page.ts";
import { fragmentTree } from "../../html/parse.ts";
import { type AnyNode, attribute, childElements, type Element, rootOf } from "../../html/tree.ts";
import { eventsOf, nestedViewOf } from "../../libraries/live-view-test.ts";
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
import type { Effect, LiveEvent, Request } from "../../recording/format.ts";
import type { ReportedAction } from "../../recording/journal/entries.ts";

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

/** The element that handles a click on this one, such as the button around an icon. */
export function controlAround(element: Element): Element {
  const acts = ({ name, attribs }: Element) =>
    name === "a" || name === "button" || "phx-click" in attribs;
  return (!fieldKind(element) && closest(element, acts)) || element;
}

/** Simulates actions on a parsed page. Entered values carry over from one step to the next. */
export class StepSampler {
  readonly #page: Page;

  constructor(
    private readonly seen: TestPage,
    tree: AnyNode,
  ) {
    this.#page = {
      url: seen.url.href,
      tree: rootOf(tree),
      encoding: "utf-8",
      fields: new Fields(),
    } as Page;
  }

  /** What a person would do with the element, and what the browser would send. */
  actOn(element: Element): { action: ReportedAction; effect: Effect } {
    const page = this.#page;
    const action = enter(page.fields, element);
    const events = this.seen.live ? liveEvents(page, this.seen, element, action) : [];
    const asked =
      action.type === "click" && events.length === 0 ? clickRequest(page, element) : undefined;
    const staysHere = asked?.method === "GET" && attribute(element, "href")?.startsWith("#");
    if (!asked || staysHere) return { action, effect: { requests: [], events, dialogs: [] } };
    const { method, url, body } = asked;
    const params = body && textPairs(body.entries);
    const request: Request = { kind: "document", method, url, params, redirects: [], status: 200 };
    return { action, effect: { requests: [request], events, dialogs: [] } };
  }
}

/** The action for an element missing from the server's HTML. `field` is its markup, if a field. */
export function actionFor(field = ""): ReportedAction {
  const [element] = childElements(fragmentTree(field));
  return element ? enter(new Fields(), element) : { type: "click" };
}

function enter(fields: Fields, element: Element): ReportedAction {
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

function liveEvents(
  page: Page,
  seen: TestPage,
  element: Element,
  action: ReportedAction,
): LiveEvent[] {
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
