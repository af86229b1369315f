import { attribute, type Element, elementsIn } from "../../html/tree.ts";
import { controlType } from "../../page/controls.ts";
import { closest } from "../../page/page.ts";
import type { Recording } from "../../recording/format.ts";
import { TOKEN } from "../../recording/secrets/placeholders.ts";
import { allElements, inputsOfType } from "../select.ts";
import { fieldErrorsIn, flashesIn, isErrorFlash, phrasesIn } from "./content.ts";
import { isEvent, isGet, type Message } from "./messages.ts";
import type { Scene } from "./scenes.ts";

/** Who the recording starts as. */
export interface StartingUser {
  /** The schema's name: "user", or "admin" after `phx.gen.auth Accounts Admin admins`. */
  kind: string;
  email?: string;
  /** Whether the page looks as `phx.gen.auth` makes it, so that its test helpers exist. */
  generated: boolean;
}

/** A submitted login form. */
export interface Login {
  scene: Scene;
  email: string;
  password?: string;
  generated: boolean;
  /** Whether an earlier step gave this address to the app, by registering for example. */
  known: boolean;
}

export const EMAIL = /[\w.+-]{1,64}@[\w-]{1,63}(\.[\w-]{1,63})+/;
const LOG_IN = /(log|sign)[-_]?in|sessions?($|\/)/i;
const LOG_OUT = /(log|sign)[-_]?out/i;
const SETS_PASSWORD = /regist|sign[-_]?up|join|reset[-_]?password|(users|accounts)\/new/i;

export function startingUser(recording: Recording, scenes: Scene[]): StartingUser | undefined {
  const page = scenes[0]?.after;
  const target = (each: Element) => each.attribs.href ?? each.attribs.action ?? "";
  const tree = page?.document ?? page?.view;
  const [logOut] = tree ? elementsIn(tree, (each) => LOG_OUT.test(target(each))) : [];
  if (!(recording.loggedIn ?? logOut)) return undefined;
  const kind = logOut && /^\/(\w+)s\/log[-_]out$/.exec(target(logOut))?.[1];
  const emailIn = (each: Element) => phrasesIn(each).flatMap(({ text }) => EMAIL.exec(text) ?? []);
  const menu = logOut && closest(logOut, (each) => each.name === "body" || !!emailIn(each)[0]);
  return {
    kind: kind || "user",
    email: menu && menu.name !== "body" ? emailIn(menu)[0] : undefined,
    generated: !!kind || recording.loggedIn === true,
  };
}

/** The form data that a step submitted, if it is not a mere search. */
export function submission({ sent }: Scene): Extract<Message, { values: unknown }> | undefined {
  return sent.findLast(
    (each): each is Extract<Message, { values: unknown }> =>
      (isEvent(each, "submit") && !/search|filter|find|query|sort/.test(each.event)) ||
      (each.kind === "request" && !isGet(each)),
  );
}

/** Whether the server turned a submitted form down. */
export function wasRejected({ step, after }: Scene): boolean {
  if (step.effect.requests.some(({ status = 0 }) => status >= 400)) return true;
  if (!after) return false;
  return fieldErrorsIn(after.root).length > 0 || flashesIn(after.root).some(isErrorFlash);
}

export function passwordFields(root: Element): readonly Element[] {
  return inputsOfType(root, "password");
}

/** Whether what is typed into this field becomes the password, instead of being checked. */
export function setsPassword({ element, form, page }: Scene): boolean {
  if (!element || !form) return false;
  const hint = attribute(element, "autocomplete") ?? "";
  if (hint.includes("-password")) return hint.includes("new-password");
  const name = attribute(element, "name") ?? "";
  if (/current|old/i.test(name) || !/pass/i.test(name)) return false;
  if (passwordFields(form).length > 1 || /new/i.test(name)) return true;
  return SETS_PASSWORD.test(attribute(form, "action") ?? page?.url.pathname ?? "");
}

export function isLogin(scene: Scene): boolean {
  if (!submission(scene)) return false;
  const action = scene.form && attribute(scene.form, "action");
  return LOG_IN.test(action ?? scene.page?.url.pathname ?? "");
}

export function loginFailed(scene: Scene): boolean {
  const { after, form } = scene;
  const askedAgain = after && LOG_IN.test(after.url.pathname) && passwordFields(after.root)[0];
  return wasRejected(scene) || !!(form && passwordFields(form)[0] && askedAgain);
}

/** The logins that the server accepted. */
export function loginsIn(scenes: Scene[]): Login[] {
  const given = new Set<unknown>();
  const logins: Login[] = [];
  for (const scene of scenes) {
    const sent = submission(scene);
    if (!sent) continue;
    const values = [...sent.values];
    if (!isLogin(scene)) {
      if (!wasRejected(scene)) for (const [, value] of values) given.add(value);
      continue;
    }
    const find = (name: RegExp) =>
      values.find(([key]) => name.test(key))?.[1] as string | undefined;
    const controls = scene.form ? allElements(scene.form) : [];
    const typedIn = (type: RegExp) => {
      const name = controls.find((each) => type.test(controlType(each) ?? ""))?.attribs.name;
      return values.find(([key]) => key === name)?.[1] as string | undefined;
    };
    const password = find(/pass/i) ?? typedIn(/^password$/);
    const email =
      find(/(email|username|login|name|user)\]?$/i) ?? (password && typedIn(/^(email|text|tel)$/));
    if (typeof email !== "string" || !email || loginFailed(scene)) continue;
    const generated =
      /^login_form_(magic|password)$/.test(scene.form?.attribs.id ?? "") &&
      scene.form?.attribs.action === "/users/log-in";
    logins.push({ scene, email, password, generated, known: given.has(email) });
  }
  return logins;
}

/** What comes before the token in a one-time link: "/users/log-in/". */
export function tokenPrefix({ pathname, search }: URL): string | undefined {
  const [prefix, rest] = (pathname + search).split(TOKEN);
  if (rest !== undefined) return /csrf_token=$/.test(prefix ?? "") ? undefined : prefix;
  return /^(.*(?:log[-_]?in|confirm|reset)[\w-]*\/)[\w-]{32,}$/.exec(pathname)?.[1];
}
