import { type Document, type Element, elementsIn } from "../html/tree.ts";
import { controlType, fieldKind, isSubmitButton } from "../page/controls.ts";
import { closest } from "../page/lookup.ts";
import type { Recording } from "../recording/format.ts";
import { TOKEN } from "../recording/secrets/placeholders.ts";
import { ACCOUNT, GENERATED_AUTH } from "./conventions.ts";
import { memoizePermanently } from "./memo.ts";
import { valuesIn } from "./messages/messages.ts";
import { fieldsIn, plainText, textRunsIn } from "./pages/content.ts";
import { iterateSteps } from "./pages/folding.ts";
import { allElements, inputsOfType, only } from "./pages/select.ts";
import type { TestPage } from "./pages/test-page.ts";
import type { AnalyzedStep } from "./steps.ts";
import { submission, wasRejected } from "./submissions.ts";

/** The user that is logged in when the recording starts. */
export interface StartingUser {
  /** The schema's name: "user", or "admin" after `phx.gen.auth Accounts Admin admins`. */
  kind: string;
  email?: string;
  /** Whether the page has `phx.gen.auth`'s markup, which implies that its test helpers exist. */
  generated: boolean;
}

/** A submitted login form. */
export interface Login {
  step: AnalyzedStep;
  email: string;
  password?: string;
  generated: boolean;
  /** Whether an earlier step gave this address to the app, by registering for example. */
  registered: boolean;
}

export const EMAIL = /[\w.+-]{1,64}@[\w-]{1,63}(\.[\w-]{1,63})+/;

const pathOf = ({ attribs }: Element) => attribs.href ?? attribs.action ?? "";

/** The link or the form that logs out. */
export function logOutIn(tree: Document): Element | undefined {
  return elementsIn(tree, (each) => ACCOUNT.logOut.test(pathOf(each)))[0];
}

export function startingUser(
  recording: Recording,
  [first]: AnalyzedStep[],
): StartingUser | undefined {
  const tree = first?.after?.document ?? first?.after?.view;
  const logOut = tree && logOutIn(tree);
  if (!(recording.loggedIn ?? logOut)) return undefined;
  const kind = logOut && GENERATED_AUTH.logOutPath.exec(pathOf(logOut))?.[1];
  const emailIn = (each: Element) => textRunsIn(each).flatMap(({ text }) => EMAIL.exec(text) ?? []);
  const menu = logOut && closest(logOut, (each) => each.name === "body" || !!emailIn(each)[0]);
  return {
    kind: kind || GENERATED_AUTH.account,
    email: menu && menu.name !== "body" ? emailIn(menu)[0] : undefined,
    generated: !!kind || recording.loggedIn === true,
  };
}

export function passwordFields(root: Element): readonly Element[] {
  return inputsOfType(root, "password");
}

/** Whether what is typed into this field becomes the password, instead of being checked. */
export function setsPassword({ element, form, page }: AnalyzedStep): boolean {
  if (!element || !form) return false;
  const { autocomplete = "", name = "" } = element.attribs;
  if (autocomplete.includes("-password")) return autocomplete.includes("new-password");
  if (ACCOUNT.currentPassword.test(name) || !ACCOUNT.password.test(name)) return false;
  if (passwordFields(form).length > 1 || ACCOUNT.newPassword.test(name)) return true;
  return isPasswordForm(form, page);
}

/** For a LiveView form, also checks the page's path, since its action may be the login path. */
function isPasswordForm({ attribs }: Element, page?: TestPage): boolean {
  const { action } = attribs;
  const own = action === undefined || attribs["phx-submit"] ? page?.url.pathname : undefined;
  return (
    ACCOUNT.logsInAfterwards.test(action ?? "") ||
    [action?.split("?")[0], own].some((path) => path && ACCOUNT.setsPassword.test(path))
  );
}

export function isLogin(step: AnalyzedStep): boolean {
  const { form, page } = step;
  if (form && isPasswordForm(form, page)) return false;
  const path = form?.attribs.action ?? page?.url.pathname ?? "";
  const isByPath =
    ACCOUNT.logIn.test(path) || (ACCOUNT.session.test(path) && (!form || asksWho(form)));
  return !!submission(step) && (isByPath || (!!form && looksLikeLogin(form)));
}

/** Whether the form asks for a password, or only for an account name or a one-time code. */
const asksWho = memoizePermanently((form: Element): boolean => {
  const texts = fieldsIn(form).filter((field) => fieldKind(field) === "text");
  const names = texts.map(({ attribs }) => attribs.name ?? "");
  const isLoginField = (name: string) =>
    ACCOUNT.loginName.test(name) || ACCOUNT.loginCode.test(name);
  return passwordFields(form).length > 0 || names.every(isLoginField);
});

export const isLoginPath = (path: string) => ACCOUNT.logIn.test(path) || ACCOUNT.session.test(path);

/** Whether the form has just a name and a password field, and no button such as "Sign up". */
const looksLikeLogin = memoizePermanently((form: Element): boolean => {
  const password = only(passwordFields(form));
  const names = allElements(form).filter((each) => /^(email|text|tel)$/.test(controlType(each)));
  if (!password || names.length !== 1) return false;
  const { autocomplete = "", name = "" } = password.attribs;
  if (ACCOUNT.currentPassword.test(name) || autocomplete === "new-password") return false;
  const buttons = allElements(form).filter(isSubmitButton);
  return !buttons.some((each) => ACCOUNT.otherButton.test(each.attribs.value ?? plainText(each)));
});

export function loginFailed(step: AnalyzedStep): boolean {
  const { after, form } = step;
  const path = after?.url.pathname ?? "";
  const isLoginPage = isLoginPath(path) || path === step.page?.url.pathname;
  const askedAgain = after && isLoginPage && passwordFields(after.root)[0];
  return wasRejected(step) || !!(form && passwordFields(form)[0] && askedAgain);
}

/** The logins that the server accepted. */
export function loginsIn(steps: AnalyzedStep[]): Login[] {
  const accepted = new Set<unknown>();
  const logins: Login[] = [];
  for (const step of iterateSteps("Finding logins", steps.filter(submission))) {
    const values = valuesIn(submission(step));
    if (!isLogin(step)) {
      if (!wasRejected(step)) for (const value of values.values()) accepted.add(value);
      continue;
    }
    const { form } = step;
    const sentAs = (name?: string) => values.get(name ?? "") as string | undefined;
    const byName = (pattern: Pick<RegExp, "test">) =>
      sentAs([...values.keys()].find((key) => pattern.test(key)));
    const byType = (type: RegExp) =>
      sentAs(form && allElements(form).find((each) => type.test(controlType(each)))?.attribs.name);
    const password = byName(ACCOUNT.password) ?? byType(/^password$/);
    const email = byName(ACCOUNT.identifier) ?? (password && byType(/^(email|text|tel)$/));
    if (typeof email !== "string" || !email || loginFailed(step)) continue;
    const { id = "", action } = form?.attribs ?? {};
    const generated = GENERATED_AUTH.logInFormId.test(id) && action === GENERATED_AUTH.logInPath;
    logins.push({ step, email, password, generated, registered: accepted.has(email) });
  }
  return logins;
}

/** Whether the flow confirms an account's address, as a generated app asks at the first login. */
export function confirmsAccount(steps: AnalyzedStep[]): boolean {
  return steps.some(({ form }) => form?.attribs.id === GENERATED_AUTH.confirmationFormId);
}

/** What comes before the token in a one-time link: "/users/log-in/". */
export function tokenPrefix({ pathname, search }: URL): string | undefined {
  const [prefix, rest] = (pathname + search).split(TOKEN);
  if (rest !== undefined) return /csrf_token=$/.test(prefix ?? "") ? undefined : prefix;
  return ACCOUNT.mailedLink.exec(pathname)?.[1];
}
