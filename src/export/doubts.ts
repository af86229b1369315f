import type { Element } from "../html/tree.ts";
import { type Document, elementsIn } from "../html/tree.ts";
import type { Request } from "../recording/format.ts";
import { finalUrl } from "../recording/journal/entries.ts";
import { isMasked } from "../recording/secrets/placeholders.ts";
import { isMailbox } from "./evidence/content.ts";
import { downloadOf, lastLoadOf, wasMovedByServer } from "./evidence/effects.ts";
import type { Evidence } from "./evidence/index.ts";
import type { TestPage } from "./evidence/pages.ts";
import { fieldName, isEdit, type Scene } from "./evidence/scenes.ts";
import type { Values } from "./evidence/values.ts";
import { squeezed } from "./evidence/wording.ts";
import { perNode } from "./memo.ts";
import { doubtAboutFiles } from "./samples.ts";
import { allElements, select } from "./select.ts";

/** What a generated app serves from priv/static. */
const STATIC_FILE = /^\/((assets|fonts|images|uploads)\/.*\.\w+|favicon\.ico|robots\.txt)$/;

const UNPROVEN = {
  changed: "This step was changed after it was recorded",
  moved: "This step was moved after it was recorded",
  "earlier-edit": "An earlier step was changed after this one was recorded",
  imported: "This step was imported without its page",
};

export function whyUnproven(cause: keyof typeof UNPROVEN): string {
  return `${UNPROVEN[cause]}, so it is not proven. Replay the recording in the tab.`;
}

export const IN_FRAME =
  "This step is in a frame, which the test cannot see, so it sends the frame's request itself.";

/** Why a step that has code may still fail in the test. */
export function* doubtsAbout(
  scene: Scene,
  { origin, scenes }: Evidence,
  isExpected?: (request: Request) => boolean,
): Generator<string> {
  const { step, flaw, sent, from, page, after } = scene;
  if (flaw) yield flaw;
  if (step.unproven) yield whyUnproven(step.unproven);
  if (
    step.selector &&
    page &&
    scene.element &&
    !select(page.root, step.selector).includes(scene.element)
  ) {
    yield `The selector ${step.selector} is not valid or does not find this element on the test's page. Choose another.`;
  }
  const loaded = step.type === "visit" || !page?.live;
  if (loaded && wasMovedByServer(step)) {
    yield "This LiveView redirects once it has connected, which a test meets as an error. Visit its destination instead.";
  }

  if (from && from.origin !== origin) {
    yield `This step was made on ${from.host || from.protocol}, so the test sends its request to your app itself.`;
  }
  if (step.type !== "visit" && step.target.frame && !isMailbox(from?.pathname ?? "")) {
    yield IN_FRAME;
  }
  if (step.effect.newTab && !step.effect.opened && !downloadOf(step))
    yield "This step also opened a new tab, which was not recorded.";
  const filler = doubtAboutFiles(scene);
  if (filler) yield filler;
  const loss = lossOnReturn(scene, scenes);
  if (loss) yield loss;
  const requests = sent.flatMap((each) => (each.kind === "request" && each.recorded) || []);
  // The server's own redirect is not among the messages, and may fail as well.
  const followed = lastLoadOf(step);
  for (const request of new Set([...requests, ...(followed ? [followed] : [])])) {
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
  const { pathname } = new URL(finalUrl(request));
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
  const charset =
    charsetIn(request.contentType) ??
    (after?.document && declaredCharset(after.document)) ??
    "utf-8";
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

const charsetIn = (contentType = "") => /charset="?([\w-]+)/i.exec(contentType)?.[1];

const declaredCharset = perNode((document: Document) => {
  const metas = elementsIn(document, ({ name }) => name === "meta").map(({ attribs }) => attribs);
  return metas
    .map((each) => each.charset ?? ("http-equiv" in each ? charsetIn(each.content) : undefined))
    .find(Boolean);
});

const repeatedId = perNode((root: Element): string | undefined => {
  const seen = new Set<string>();
  const ids = allElements(root).flatMap(({ attribs }) => attribs.id ?? []);
  return ids.find((id) => seen.has(id) || !seen.add(id));
});

/** A test with one tab returns to another by loading its page again. Tells what that loses. */
export function lossOnReturn({ step, index }: Scene, scenes: Scene[]): string | undefined {
  if (step.type !== "visit" || step.cause !== "tab") return undefined;
  for (let at = index - 1; at >= 0; at--) {
    const scene = scenes[at] as Scene;
    const { tab, effect } = scene.step;
    if ((effect.opened ?? tab) !== step.tab) continue;
    const load = lastLoadOf(scene.step);
    if (load && (load.method === "GET" || load.redirects.length > 0)) return undefined;
    if (load || isEdit(scene) || effect.events.some(({ kind }) => kind === "event")) {
      return "The test has one tab, so it loads this page again, without what was done on it before. Finish in one tab before you open the next, or export for Playwright.";
    }
  }
  return undefined;
}

const INTERRUPTIONS = {
  crash:
    "The LiveView crashed after this step, and will in the test. The server's log has the cause. Fix it, and record again.",
  reconnect:
    "The LiveView lost its connection after this step and was mounted afresh, so later steps met a state that the test will not have. Record again.",
  recorder:
    "Pipewright was stopped during this step and missed part of what followed. Replay the recording in the tab.",
};

const CLOSED_ROOT =
  'What you entered here is in a closed shadow root, which no test can reach. Attach the root with mode "open", and record again.';

/** This holds for every target, and also for a step that has no code. */
export function flawOf({ step }: Scene): string | undefined {
  if (step.type === "click" && step.closedRoot) return CLOSED_ROOT;
  return step.effect.interrupted && INTERRUPTIONS[step.effect.interrupted];
}

/** A script may trim, complete or reorder what was typed. Anything else suggests an edited file. */
export function doubtAboutValue(edit: Scene, values: Values): string | undefined {
  const { step } = edit;
  const sent = values.get(fieldName(edit) ?? "");
  if (step.type !== "fill" || typeof sent !== "string" || sent === step.value) return undefined;
  if (isMasked(sent) || isMasked(step.value)) return undefined;
  const [one, other] = [squeezed(step.value), squeezed(sent)];
  const sorted = (text: string) => [...text].sort().join("");
  if (one.includes(other) || other.includes(one) || sorted(one) === sorted(other)) return undefined;
  return "The recorded request has another value than was typed, and the test sends the request's. If you changed the value in the file, change it in the panel instead.";
}
