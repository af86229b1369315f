import { attribute, type Element, hasAttribute } from "../html/tree.ts";
import { controlType, formOf, isControl, isDisabled, isSubmitButton } from "./controls.ts";
import { type FormBody, urlEncode } from "./encode.ts";
import { formEncoding, formEntries } from "./entries.ts";
import { closest, csrfToken, metaContent, type Page } from "./page.ts";
import { outputEncoding, resolveUrl } from "./url.ts";

/** The request made by clicking a link or submitting a form. */
export interface PageRequest {
  method: "GET" | "POST";
  url: string;
  body?: FormBody;
}

export const URLENCODED = "application/x-www-form-urlencoded";
export const MULTIPART = "multipart/form-data";

/** The request made by submitting the form. A `method="dialog"` form makes none. */
export function formRequest(
  page: Page,
  form: Element,
  submitter?: Element,
): PageRequest | undefined {
  const setting = (name: string) =>
    (submitter && attribute(submitter, `form${name}`)) ?? attribute(form, name) ?? "";
  const method = setting("method").toLowerCase();
  const action = setting("action").trim();
  const url = action ? resolveUrl(page, action) : new URL(page.url);
  if (!url || method === "dialog") return undefined;
  const enctype = [MULTIPART, "text/plain"].find(
    (type) => type === setting("enctype").toLowerCase(),
  );
  return submission(method === "post", url, {
    entries: formEntries(page, form, submitter),
    enctype: enctype ?? URLENCODED,
    encoding: formEncoding(page, form),
  });
}

function submission(posts: boolean, url: URL, body: FormBody): PageRequest | undefined {
  if (!isWeb(url)) return undefined;
  if (posts) return { method: "POST", url: url.href, body };
  url.search = `?${urlEncode(body)}`;
  return { method: "GET", url: url.href };
}

/** The request made by clicking the element, if no script runs except Phoenix.HTML's. */
export function clickRequest(page: Page, element: Element): PageRequest | undefined {
  const clickable = closest(element, (e) => isControl(e) || isMethodLink(e) || isHyperlink(e));
  if (!clickable || isDisabled(clickable)) return undefined;
  if (isMethodLink(clickable)) return methodRequest(page, clickable);
  const form = isSubmitButton(clickable) ? formOf(clickable) : undefined;
  if (form) return formRequest(page, form, clickable);
  // A click on a button with no action of its own goes to the link around it.
  const link = controlType(clickable) === "reset" ? undefined : closest(clickable, isHyperlink);
  const url = link && resolveUrl(page, attribute(link, "href") ?? "");
  return url && isWeb(url) ? { method: "GET", url: url.href } : undefined;
}

export function isMethodLink(element: Element): boolean {
  const hasTarget = hasAttribute(element, "data-to") || isHyperlink(element);
  return hasTarget && !!attribute(element, "data-method");
}

/** Phoenix.HTML, like Rails, submits a hidden form when a `data-method` link is clicked. */
function methodRequest(page: Page, link: Element): PageRequest | undefined {
  const url = resolveUrl(page, attribute(link, "data-to") ?? attribute(link, "href") ?? "");
  if (!url) return undefined;
  const method = attribute(link, "data-method") ?? "";
  const ownToken = url.origin === new URL(page.url).origin ? csrfToken(page.tree) : undefined;
  const token = attribute(link, "data-csrf") ?? ownToken ?? "";
  return submission(method !== "get", url, {
    entries: [
      [metaContent(page.tree, "csrf-param") ?? "_csrf_token", token],
      ["_method", method],
    ],
    enctype: URLENCODED,
    encoding: outputEncoding([page.encoding]),
  });
}

function isHyperlink(element: Element): boolean {
  return (element.name === "a" || element.name === "area") && hasAttribute(element, "href");
}

export function isWeb(url: URL): boolean {
  return url.protocol === "http:" || url.protocol === "https:";
}
