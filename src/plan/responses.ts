import { PATH } from "../analysis/conventions.ts";
import { memoize } from "../analysis/memo.ts";
import { lastLoadOf } from "../analysis/messages/effects.ts";
import { select } from "../analysis/pages/select.ts";
import type { AnalyzedStep } from "../analysis/steps.ts";
import { type Document, elementsIn } from "../html/tree.ts";
import type { Request } from "../recording/format.ts";
import { finalUrl } from "../recording/journal/entries.ts";
import type { PlanContext } from "./context.ts";
import type { Diagnostic } from "./diagnostics.ts";

/** The requests whose answers the test will meet. The server's own redirect is among them. */
export function requestsOf(step: AnalyzedStep): Request[] {
  const sent = step.sent.map((each) => (each.kind === "request" ? each.recorded : undefined));
  return [...new Set([...sent, lastLoadOf(step)])].filter((each) => each !== undefined);
}

/** What may go wrong with one of a step's requests, or with its answer. */
export function requestWarning(
  request: Request,
  step: AnalyzedStep,
  { analysis, can }: PlanContext,
): Diagnostic | undefined {
  const { status, error, kind } = request;
  const inProcess = !can.network && inProcessWarning(request, analysis.origin);
  if (inProcess) return inProcess;
  if (request.bodyUnknown && !can.scripts) return { kind: "body-unknown" };
  if (request.download) return undefined;
  if (request.serviceWorker) return can.scripts ? undefined : { kind: "service-worker" };
  // Chromium gives up after twenty redirects, and says only that the request was aborted.
  const loops = /REDIRECT/.test(error ?? "") || request.redirects.length >= 19;
  if (error) return loops ? { kind: "redirect-loop" } : { kind: "request-failed", error };
  if (kind === "document" && status === undefined) return { kind: "no-response" };
  if (
    status &&
    status >= 400 &&
    (status >= 500 || !(can.network || isOrdinaryRefusal(request, step)))
  )
    return { kind: "error-status", status };
  return kind === "document" && !can.network ? charsetWarning(request, step) : undefined;
}

/** For a test that calls the endpoint itself, in the test environment. */
function inProcessWarning(request: Request, origin: string): Diagnostic | undefined {
  const { redirects, method, body, kind } = request;
  const away = redirects.map(({ url }) => new URL(url)).find((url) => url.origin !== origin);
  if (away) return { kind: "redirect-to-other-site", host: away.host };
  if (method !== "GET" && (redirects[0]?.status ?? 0) > 306)
    return { kind: "redirect-keeps-method" };
  const path = new URL(finalUrl(request)).pathname;
  if (kind === "document" && PATH.developmentOnly.test(path))
    return { kind: "development-route", path };
  if (kind === "document" && PATH.staticFile.test(path)) return { kind: "static-file", path };
  return body && !/^\s*[{[]/.test(body) ? { kind: "body-left-out" } : undefined;
}

/** A form that is shown again with its errors, or a refusal, raises no exception. */
function isOrdinaryRefusal({ kind, status = 0 }: Request, { after }: AnalyzedStep): boolean {
  if (status === 400) return !!after && select(after.root, "form").length > 0;
  return kind === "document" && [401, 403, 409, 422, 429].includes(status);
}

function charsetWarning(
  { contentType }: Request,
  { effect, after }: AnalyzedStep,
): Diagnostic | undefined {
  const declared = charsetIn(contentType) ?? (after?.document && metaCharset(after.document));
  const charset =
    declared?.toLowerCase() === effect.after?.charset?.toLowerCase()
      ? declared
      : (effect.after?.charset ?? declared);
  if (!charset || /^utf-?8$/i.test(charset)) return undefined;
  if (/^utf-16/i.test(charset)) return { kind: "not-utf-8", charset };
  if (!/\P{ASCII}/u.test(after?.html ?? "")) return undefined;
  return { kind: declared ? "not-utf-8" : "no-charset", charset };
}

const charsetIn = (contentType = "") => /charset="?([\w-]+)/i.exec(contentType)?.[1];

const metaCharset = memoize((document: Document) =>
  elementsIn(document, ({ name }) => name === "meta")
    .map(
      ({ attribs }) => attribs.charset ?? ("http-equiv" in attribs && charsetIn(attribs.content)),
    )
    .find((charset): charset is string => !!charset),
);
