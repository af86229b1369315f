import { only } from "../../analysis/pages/select.ts";
import type { SampleFile } from "../../analysis/uploads.ts";
import {
  type GestureCall,
  queryArgument,
  type SessionCall,
  shortQuery,
} from "../../export/gestures/calls.ts";
import type { SessionQuery } from "../../libraries/session.ts";
import { type Chain, Session } from "../chain.ts";
import type { Scope } from "../scope.ts";
import { scrollUntil } from "../steps/gestures.ts";
import { elementAt, uniqueSelectors } from "./locators.ts";

/** Makes one planned call through the session's own verbs. */
export async function performCall(
  scope: Scope,
  call: Exclude<SessionCall<SessionQuery>, { verb: "readId" }>,
): Promise<unknown> {
  const session = new Session(scope);
  switch (call.verb) {
    case "visit":
      return session.visit(call.url);
    case "goBack":
    case "reload":
    case "receiveMail":
      return session[call.verb]();
    case "request":
      return session.request(call.method, call.url, call.options);
    case "assertHas":
      return call.options.count === 0
        ? session.refuteHas(call.selector, { ...call.options, count: undefined })
        : session.assertHas(call.selector, call.options);
    case "assertPath":
    case "refutePath":
      return session[call.verb](call.path);
    case "assertStatus":
      return session.assertStatus(call.status);
    case "drag": {
      const [from = "", to = ""] = await uniqueSelectors(scope, call.query, call.to);
      return session.drag(from, to);
    }
    case "scroll": {
      const { query, to, direction } = call;
      return scrollUntil(
        scope,
        () => elementAt(scope, query),
        () => elementAt(scope, to),
        { direction },
      );
    }
    default: {
      const [selector] = call.query.hosts?.length ? await uniqueSelectors(scope, call.query) : [];
      if (selector) return performGesture(session, { ...call, query: { selector } });
      const around = call.query.scope;
      if (!around) return performGesture(session, call);
      return session.within(shortQuery(around, "selector"), (inner) => performGesture(inner, call));
    }
  }
}

function performGesture(
  session: Session,
  call: Exclude<GestureCall<SessionQuery>, { verb: "drag" | "scroll" }>,
): Chain {
  const query = queryArgument(call);
  switch (call.verb) {
    case "clickLink":
    case "clickButton":
    case "click":
      return session[call.verb](query, {
        ...call.options,
        files: call.options.files?.map(sourceOf),
      });
    case "dragAlong":
      return session.dragAlong(query, call.path);
    case "selectText":
      return session.selectText(query, call.start, call.end);
    case "type":
      return session.type(query, call.value, { clear: call.clear });
    case "hover":
    case "check":
    case "uncheck":
    case "choose":
      return session[call.verb](query);
    case "press":
      return session.press(query, call.key);
    case "fillIn":
      return session.fillIn(query, call.value);
    case "select":
      return session.select(query, only(call.options) ?? call.options);
    case "upload":
      return session.upload(query, call.files.map(sourceOf));
    case "fillForm":
      return session.fillForm(query, call.values);
  }
}

function sourceOf({ name, type, image, padding, size }: SampleFile) {
  const start = Uint8Array.from(atob(image?.base64 ?? ""), (byte) => byte.charCodeAt(0));
  const content = new Uint8Array(Math.max(size, start.length)).fill(padding.charCodeAt(0));
  content.set(start);
  return { name, type, content };
}
