import type { Element } from "../../../html/tree.ts";
import { sampleContent } from "../../elixir/files.ts";
import { paramsArgs } from "../../elixir/params.ts";
import { flat } from "../../elixir/print.ts";
import {
  applied,
  type Call,
  call,
  type Expr,
  list,
  map,
  match,
  pipe,
  string,
} from "../../elixir/syntax.ts";
import type { RequestMessage } from "../../evidence/messages.ts";
import { differences, topKeyOf, type Values } from "../../evidence/values.ts";
import { uniquely } from "../../ladder/index.ts";
import { typeOf } from "../../samples.ts";
import { allElements } from "../../select.ts";
import { sendFromView } from "./events.ts";
import { formDefaults, triggeredForm } from "./model.ts";
import type { ViewOccasion } from "./occasion.ts";

/** Code that leaves the answer to a live page's form in `conn`. */
interface Posting {
  statements: Expr[];
  request: RequestMessage;
  count: number;
}

/** A form on a live page that goes out over HTTP: at once, or by `phx-trigger-action`. */
export function postFromView(occasion: ViewOccasion, view: Expr, conn: Expr): Posting | undefined {
  const { messages, page, scene, script } = occasion;
  const triggered = triggeredForm(messages, page, scene.form);
  const request = messages[triggered ? 1 : 0];
  const form = triggered ?? scene.form;
  if (request?.kind !== "request" || !form || !allElements(page.root).includes(form))
    return undefined;
  if (!triggered && !postsTo(form, request, occasion)) return undefined;
  const given = replacing(formDefaults(form), request.values);
  const found = given && uniquely(form, page, script.evidence);
  if (!found) return undefined;

  script.judge(scene, found);
  const formCall = call("form", string(found.selector), ...paramsArgs(given, occasion));
  const follow = call(triggered ? "follow_trigger_action" : "submit_form", conn);
  const event = triggered && sendFromView(occasion);
  const count = triggered ? 2 : 1;
  if (!event) return { statements: [match("conn", pipe(view, formCall, follow))], request, count };
  const [first, ...rest] = event.stages as [Call, ...Call[]];
  const statements =
    flat(first) === flat(formCall)
      ? [
          match("form", applied(view, first)),
          pipe("form", ...rest),
          match("conn", applied("form", follow)),
        ]
      : [pipe(view, ...event.stages), match("conn", pipe(view, formCall, follow))];
  return { statements, request, count };
}

function postsTo({ attribs }: Element, request: RequestMessage, { page }: ViewOccasion): boolean {
  const { action, method = "get" } = attribs;
  if (!action?.startsWith("/") || request.recorded?.kind !== "document") return false;
  const sameVerb = method.toUpperCase() === request.recorded.method.toUpperCase();
  return (
    sameVerb &&
    URL.canParse(action, page.url) &&
    new URL(action, page.url).pathname === request.url.pathname
  );
}

/** These calls replace a top-level key whole, so one changed field brings all its siblings. */
function replacing(defaults: Values, sent: Values): Values | undefined {
  const changed = new Set(differences(defaults, sent).map(topKeyOf));
  const given = new Map([...sent].filter(([name]) => changed.has(topKeyOf(name))));
  return new Set([...given.keys()].map(topKeyOf)).size === changed.size ? given : undefined;
}

/** For each file, the calls that upload it to a view. */
export function uploadsTo({ scene, script, page }: ViewOccasion): Call[][] | undefined {
  const { step, form, element } = scene;
  const name = element?.attribs.name ?? "";
  const isLive = element && "data-phx-upload-ref" in element.attribs && /^[a-z_]\w*$/.test(name);
  const found = form && isLive && uniquely(form, page, script.evidence);
  if (step.type !== "upload" || !found) return undefined;
  return step.files.map((file) => {
    const entry = map([
      ["name", string(file.name)],
      ["type", string(typeOf(file))],
      ["content", sampleContent(file, script)],
    ]);
    return [
      call("file_input", string(found.selector), `:${name}`, list([entry])),
      call("render_upload", string(file.name)),
    ];
  });
}
