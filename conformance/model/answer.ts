import { plainText } from "../../src/export/evidence/content.ts";
import type { Message } from "../../src/export/evidence/messages.ts";
import type { TestPage } from "../../src/export/evidence/pages.ts";
import {
  eventsOf,
  findElement,
  formDefaults,
} from "../../src/export/targets/live-view-test/model.ts";
import { clickButton, clickLink, enter } from "../../src/export/targets/phoenix-test/model.ts";
import { findByLabel, phoenixText } from "../../src/export/targets/phoenix-test/query.ts";
import { documentTree } from "../../src/html/parse.ts";
import { type Element, elementsIn } from "../../src/html/tree.ts";
import type { Question } from "./questions.ts";

/** A text, or what the server receives first, with params by full name. Null if the call raises. */
export type Answer = string | { what: string; params: Record<string, unknown> } | null;

/** What `fill_in` takes for a field when it is given no selector. */
const FIELDS = ["input:not([type='hidden'])", "textarea"];

/** The answer that the exporter's model of the libraries gives. */
export function modelAnswer({ call, page: kind, markup, text }: Question): Answer {
  const document = documentTree(`<!DOCTYPE html><main>${markup}</main>`);
  const first = (tag: string) => elementsIn(document, ({ name }) => name === tag)[0] as Element;
  const live = kind === "live";
  const root = first(live ? "main" : "html");
  const page: TestPage = { url: new URL("http://localhost/question"), live, root, document };

  switch (call) {
    case "phoenix_text":
      return phoenixText(first("div"));
    case "live_text":
      return plainText(first("div"));
    case "click_link":
      return received(clickLink({ page, root }, "a", text)?.sent);
    case "click_button":
    case "send_form":
      return received(clickButton({ page, root }, undefined, text)?.sent);
    case "fill_in": {
      const field = findByLabel(root, FIELDS, text);
      const filled = field && enter({ page, root }, field, { verb: "fill_in", values: ["typed"] });
      return received(
        filled && clickButton({ page, root, active: filled.active }, undefined, "Send")?.sent,
      );
    }
    case "render_click": {
      const link = findElement(root, "a", text);
      return received(link && eventsOf(link, "click", page));
    }
    case "render_submit": {
      const form = first("form");
      return received(eventsOf(form, "submit", page, { values: formDefaults(form) }));
    }
  }
}

function received([message]: Message[] = []): Answer {
  if (!message || message.kind === "patch") return null;
  const what =
    message.kind === "event"
      ? `EVENT ${message.event}`
      : `${message.method} ${message.url.pathname}`;
  return { what, params: Object.fromEntries(message.values) };
}
