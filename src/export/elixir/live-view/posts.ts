import type { RequestMessage } from "../../../analysis/messages/messages.ts";
import { differences, topKeyOf, type Values } from "../../../analysis/messages/values.ts";
import { allElements } from "../../../analysis/pages/select.ts";
import { sampleFor } from "../../../analysis/uploads.ts";
import type { Element } from "../../../html/tree.ts";
import { actsAt, formDefaults, triggeredForm } from "../../../libraries/live-view-test.ts";
import { uniqueLocator } from "../../../locators/index.ts";
import { paramsArgs, sampleContent } from "../params.ts";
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
} from "../syntax/nodes.ts";
import { flat } from "../syntax/print.ts";
import type { ViewContext } from "./context.ts";
import { sendFromView } from "./events.ts";

/** Statements that submit a LiveView's form over HTTP and bind `conn`. */
interface Posting {
  statements: Expr[];
  request: RequestMessage;
  count: number;
}

/** A form on a live page that goes out over HTTP: at once, or by `phx-trigger-action`. */
export function postFromView(context: ViewContext, view: Expr, conn: Expr): Posting | undefined {
  const { messages, page, step, test } = context;
  const triggered = triggeredForm(messages, page, step.form);
  const request = messages[triggered ? 1 : 0];
  const form = triggered ?? step.form;
  if (request?.kind !== "request" || !form || !allElements(page.root).includes(form))
    return undefined;
  if (!triggered && !postsTo(form, request, context)) return undefined;
  const given = test.features.postsWholeForm
    ? replacing(formDefaults(form), request.values)
    : withMethod(request);
  const found = given && uniqueLocator(form, page, test.analysis);
  if (!found) return undefined;

  test.planContext.reportLocator(step, found, false);
  const formCall = call("form", string(found.selector), ...paramsArgs(given, context));
  const follow = call(triggered ? "follow_trigger_action" : "submit_form", conn);
  const event = triggered && sendFromView(context);
  const count = triggered ? 2 : 1;
  if (!event) return { statements: [match("conn", pipe(view, formCall, follow))], request, count };
  const [first, ...rest] = event.calls as [Call, ...Call[]];
  const statements =
    flat(first) === flat(formCall)
      ? [
          match("form", applied(view, first)),
          pipe("form", ...rest),
          match("conn", applied("form", follow)),
        ]
      : [pipe(view, ...event.calls), match("conn", pipe(view, formCall, follow))];
  return { statements, request, count };
}

function postsTo(form: Element, { recorded, url }: RequestMessage, { page }: ViewContext): boolean {
  const { action, method = "get" } = form.attribs;
  if (!action?.startsWith("/") || recorded?.kind !== "document") return false;
  return method.toUpperCase() === recorded.method.toUpperCase() && actsAt(form, url, page);
}

/** The params to pass. These calls replace a whole top-level key, so its other fields go too. */
function replacing(defaults: Values, sent: Values): Values | undefined {
  const changed = new Set(differences(defaults, sent).map(topKeyOf));
  const given = new Map([...sent].filter(([name]) => changed.has(topKeyOf(name))));
  return new Set([...given.keys()].map(topKeyOf)).size === changed.size ? given : undefined;
}

/** Adds the form's `_method`, since older releases send only the params that they are given. */
function withMethod({ values, recorded }: RequestMessage): Values {
  const method = new Map(recorded?.params).get("_method");
  return method ? new Map([...values, ["_method", method]]) : values;
}

/** For each file that the step has yet to send, the calls that upload it to a view. */
export function uploadsTo({ step, test, page }: ViewContext): Call[][] {
  const { form, element } = step;
  const name = element?.attribs.name ?? "";
  const isLive = element && "data-phx-upload-ref" in element.attribs && /^[a-z_]\w*$/.test(name);
  const found = form && isLive && uniqueLocator(form, page, test.analysis);
  if (step.type !== "upload" || !found || !test.planContext.unsentEdits.includes(step)) return [];
  return step.files.map((file) => {
    const entry = map([
      ["name", string(file.name)],
      ["type", string(sampleFor(file).type)],
      ["content", sampleContent(file)],
    ]);
    return [
      call("file_input", string(found.selector), `:${name}`, list([entry])),
      call("render_upload", string(file.name)),
    ];
  });
}
