import type { Message } from "../../src/analysis/messages/messages.ts";
import { plainText } from "../../src/analysis/pages/content.ts";
import type { TestPage } from "../../src/analysis/pages/test-page.ts";
import { documentTree } from "../../src/html/parse.ts";
import { type Element, elementsIn } from "../../src/html/tree.ts";
import { eventsOf, findInView, formDefaults } from "../../src/libraries/live-view-test.ts";
import { clickButton, clickLink, enter } from "../../src/libraries/phoenix-test/actions.ts";
import { findByLabel } from "../../src/libraries/phoenix-test/query.ts";
import { phoenixText } from "../../src/libraries/phoenix-test/text.ts";
import { NEWEST } from "../../src/libraries/versions.ts";
import { engineReads } from "../../src/locators/engines.ts";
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

  const session = { page, root, features: NEWEST };

  switch (call) {
    case "phoenix_text":
      return phoenixText(first("div"));
    case "live_text":
      return plainText(first("div"));
    case "click_link":
      return received(clickLink(session, "a", text)?.sent);
    case "click_in_row":
      if (!engineReads(text, { engine: "lazy-html" })) return null;
      return received(clickLink(session, text, "Edit")?.sent);
    case "click_button":
    case "send_form":
      return received(clickButton(session, undefined, text)?.sent);
    case "fill_in": {
      const field = findByLabel(session, FIELDS, text);
      const filled = field && enter(session, field, { verb: "fill_in", values: ["typed"] });
      return received(
        filled && clickButton({ ...session, active: filled.active }, undefined, "Send")?.sent,
      );
    }
    case "render_click": {
      const link = findInView(root, "a", text);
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
