import type { Element } from "../html/tree.ts";
import type { Request } from "../recording/format.ts";
import { tokenPrefix } from "./evidence/accounts.ts";
import { isMailbox } from "./evidence/content.ts";
import type { Evidence } from "./evidence/index.ts";
import { isGet, movesOf } from "./evidence/messages.ts";
import { allElements, pathAndQuery, perNode, type TestPage } from "./evidence/pages.ts";
import { clearsFlash, isEdit, type Scene } from "./evidence/scenes.ts";
import { lossOnReturn } from "./evidence/tabs.ts";
import { select } from "./ladder.ts";

/** What a test without a browser does about a step. */
export type Plan =
  | { kind: "skip"; reason: string }
  /** No code can stand for it. */
  | { kind: "impossible"; reason: string }
  | { kind: "emailed link"; prefix: string }
  /** There is no evidence, so its call is written from its target's name. */
  | { kind: "guess" }
  | { kind: "act" };

/** What a generated app serves from priv/static. */
const STATIC_FILE = /^\/((assets|fonts|images|uploads)\/.*\.\w+|favicon\.ico|robots\.txt)$/;

const urlOf = (href?: string) => (href && URL.canParse(href) ? new URL(href) : undefined);

export function planFor(scene: Scene, { origin }: Evidence): Plan {
  const { step, sent } = scene;
  const from = step.type === "visit" ? undefined : urlOf(step.before.url);
  const first = sent.find((each) => each.kind === "request");
  const to = first?.url ?? urlOf(step.effect.newTab);

  const inMailbox = !!from && isMailbox(from.pathname);
  const prefix = to && (!first || isGet(first)) && (!from || inMailbox) && tokenPrefix(to);
  if (prefix && !(step.type === "visit" && step.cause !== "address"))
    return { kind: "emailed link", prefix };
  if (to ? isMailbox(to.pathname) : inMailbox) {
    return skip("The mailbox is there in development only. The test receives its own email.");
  }
  const elsewhere = [to, inMailbox ? undefined : from].find((url) => url && url.origin !== origin);
  if (elsewhere && to?.origin !== origin) {
    return impossible(
      `This step is on ${elsewhere.host || elsewhere.protocol}, and the test can reach only your app. Remove the step, or stub that service.`,
    );
  }
  if (sent.length > 0) return { kind: "act" };
  if (step.unproven === "imported" || (step.unproven === "changed" && !isEdit(scene)))
    return { kind: "guess" };
  if (to) {
    return impossible(
      `This step opened ${pathAndQuery(to)} in a new tab, which was not recorded. Record that page in a test of its own.`,
    );
  }
  if (step.type !== "visit" && step.target.frame) {
    return impossible(
      "This step is in a frame, which the test cannot see. Record the frame's own page.",
    );
  }
  if (scene.flaw && !(scene.element && isEdit(scene))) return impossible(scene.flaw);
  if (step.effect.dialogs.some(({ type, accepted }) => type !== "alert" && !accepted)) {
    return skip("The dialog was cancelled, so nothing reached the server.");
  }
  if (isEdit(scene)) return { kind: "act" };
  if (step.type === "hover") return skip("The test needs no pointer to reach what this revealed.");
  if (step.effect.events.some(clearsFlash))
    return skip("Closing a flash changes nothing in the app.");
  return skip("This step sent nothing to the server, and the test runs no scripts.");
}

const skip = (reason: string): Plan => ({ kind: "skip", reason });
const impossible = (reason: string): Plan => ({ kind: "impossible", reason });

export const UNPROVEN = {
  changed: "This step was changed after it was recorded",
  moved: "This step was moved after it was recorded",
  "earlier-edit": "An earlier step was changed after this one was recorded",
  imported: "This step was imported without its page",
};

/** Why a step that has code may still fail in the test. */
export function* doubtsAbout(
  scene: Scene,
  { origin, scenes }: Evidence,
  isExpected?: (request: Request) => boolean,
): Generator<string> {
  const { step, flaw, sent, page, after } = scene;
  if (flaw) yield flaw;
  if (step.unproven)
    yield `${UNPROVEN[step.unproven]}, so it is not proven. Replay the recording in the tab.`;
  if (
    step.selector &&
    page &&
    scene.element &&
    !select(page.root, step.selector).includes(scene.element)
  ) {
    yield `The selector ${step.selector} is not valid or does not find this element on the test's page. Choose another.`;
  }
  const loaded = step.type === "visit" || !page?.live;
  if (loaded && movesOf(step).some(({ by }) => by === "server")) {
    yield "This LiveView redirects once it has connected, which a test meets as an error. Visit its destination instead.";
  }
  const from = step.type === "visit" ? undefined : new URL(step.before.url);
  if (from && from.origin !== origin) {
    yield `This step was made on ${from.host || from.protocol}, so the test sends its request to your app itself.`;
  }
  if (step.type !== "visit" && step.target.frame && !isMailbox(from?.pathname ?? "")) {
    yield "This step is in a frame, which the test cannot see, so it sends the frame's request itself.";
  }
  if (
    step.effect.newTab &&
    !step.effect.opened &&
    !step.effect.requests.some(({ download }) => download)
  )
    yield "This step also opened a new tab, which was not recorded.";
  const loss = lossOnReturn(scene, scenes);
  if (loss) yield loss;
  const requests = sent.flatMap((each) => (each.kind === "request" && each.recorded) || []);
  // The server's own redirect is not among the messages, and may fail as well.
  const followed = step.effect.requests.findLast(({ kind }) => kind === "document");
  for (const request of [...requests, ...(followed ? [followed] : [])]) {
    const doubt = !isExpected?.(request) && doubtAbout(request, origin, after);
    if (doubt) yield doubt;
  }
  const repeated = after?.live && repeatedId(after.root);
  if (repeated && !(page?.live && repeatedId(page.root))) {
    yield `The LiveView has two elements with the id ${JSON.stringify(repeated)}, which LiveViewTest refuses. Give each its own.`;
  }
}

function doubtAbout(request: Request, origin: string, after?: TestPage): string | undefined {
  const { status, error, download, redirects, body } = request;
  const away = redirects.map(({ url }) => new URL(url)).find((url) => url.origin !== origin);
  if (away) {
    return `The app redirected to ${away.host}, where the test cannot follow. Assert the redirect with redirected_to/1 instead.`;
  }
  if (request.method !== "GET" && (redirects[0]?.status ?? 0) > 306) {
    return "The app asked for this request to be sent again elsewhere, and the test follows with a GET. Send it there yourself.";
  }
  const { pathname } = new URL(redirects.at(-1)?.url ?? request.url);
  if (request.kind === "document" && pathname.startsWith("/dev/")) {
    return `${pathname} is there in development only. Remove this step.`;
  }
  if (request.kind === "document" && STATIC_FILE.test(pathname)) {
    return `${pathname} is a static file, which has no route for the test to visit. Check the link's href instead.`;
  }
  if (download) return undefined;
  if (error)
    return `The request failed (${error}), so its answer is unknown. Record this step again with the server running.`;
  if (body && !/^\s*[{[]/.test(body))
    return "The request's body is neither a form nor JSON, and is left out. Pass it by hand.";
  if (status === undefined && request.kind === "document") {
    return "No answer to this request was recorded. Let the page load, or record this step again.";
  }
  const charset = /charset="?([\w-]+)/i.exec(request.contentType ?? "")?.[1] ?? "utf-8";
  if (
    request.kind === "document" &&
    !/^utf-?8$/i.test(charset) &&
    /\P{ASCII}/u.test(after?.html ?? "")
  ) {
    return `This page is in ${charset}, and the test reads it as UTF-8, so it will not find text beyond ASCII. Serve the page as UTF-8.`;
  }
  if (status === undefined || status < 400) return undefined;
  // A form shown again with its errors, or a refusal, is an answer like any other.
  const rendered = request.kind === "document" && [401, 403, 409, 422, 429].includes(status);
  const showsForm =
    status === 400 && after && allElements(after.root).some(({ name }) => name === "form");
  if (rendered || showsForm) return undefined;
  return `The server answered ${status}, which a test usually meets as an exception. Fix the cause, or expect it with assert_error_sent/2.`;
}

const repeatedId = perNode((root: Element): string | undefined => {
  const seen = new Set<string>();
  const ids = allElements(root).flatMap(({ attribs }) => attribs.id ?? []);
  return ids.find((id) => seen.has(id) || !seen.add(id));
});
