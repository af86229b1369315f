// The postconditions of a form or a link that are not about a record: errors, a login, an email.

import { closest } from "../../../page/lookup.ts";
import { EMAIL, isLogin, loginFailed, logOutIn, tokenPrefix } from "../../accounts.ts";
import { ACCOUNT, DEVELOPMENT_PAGE } from "../../conventions.ts";
import type { Analysis } from "../../index.ts";
import {
  fieldErrorsIn,
  fieldOfError,
  isMailbox,
  textRunsIn,
  textsIn,
} from "../../pages/content.ts";
import type { TestPage } from "../../pages/test-page.ts";
import { type AnalyzedStep, isEdit } from "../../steps.ts";
import { submission } from "../../submissions.ts";
import { isCausedBy } from "../changes.ts";
import { textOutcome } from "../outcome.ts";
import type { Postcondition } from "./postcondition.ts";
import { fieldLabelOf, type Save } from "./saves.ts";

const MAX_ERRORS = 5;

/** The field errors to assert. Before a form is submitted, only those of the edited field. */
export function fieldErrors(step: AnalyzedStep, page: TestPage, { stableText }: Analysis) {
  if (!submission(step) && !isEdit(step)) return [];
  const failsOn = isEdit(step) ? step.page : undefined;
  const errors = fieldErrorsIn(page.root).flatMap((error): Postcondition[] => {
    const field = fieldOfError(error.element);
    const text = stableText.of(error.text, true);
    if (!field || !text || !isCausedBy(error, step)) return [];
    const outcome = textOutcome("Field error", { ...error, text }, page, failsOn);
    return [{ ...outcome, where: fieldLabelOf(field), shownAt: { kind: "field", field } }];
  });
  return errors.slice(0, MAX_ERRORS);
}

/** The logout link appears after a login, and disappears after a logout. */
export function loginChange(step: AnalyzedStep, page: TestPage): Postcondition[] {
  const logsIn = isLogin(step) && !loginFailed(step);
  const logsOut = step.sent.some((each) => "url" in each && ACCOUNT.logOut.test(each.url.pathname));
  if (!logsIn && !logsOut) return [];
  const [was, now] = [step.page, page].map(logOutControl);
  if (logsIn && now && !was) return [textOutcome("Logged in", now, page)];
  // A LiveView test does not see the root layout, so a link there is always absent.
  const isSeen = was && (!page.live || !!closest(was.element, (each) => each === step.page?.root));
  return logsOut && isSeen && !now ? [textOutcome("Logged out", was, page)] : [];
}

function logOutControl(page?: TestPage) {
  const [control] = [page?.view, page?.document].flatMap((tree) => (tree && logOutIn(tree)) ?? []);
  const [run] = control ? textRunsIn(control) : [];
  return control && run && { element: control, text: run.text };
}

/** An email that a form sent. `optional` if the test may lack the recipient's account. */
export interface SentMail {
  to: string;
  optional: boolean;
}

/** The mail that the person then saw in the mailbox, unless a later step follows its link. */
export function mailSentBy({ step, values }: Save, { steps }: Analysis): SentMail | undefined {
  const addresses = values.flatMap(({ text = "" }) => (EMAIL.exec(text)?.[0] === text ? text : []));
  let to: string | undefined;
  for (let index = step.index + 1; addresses.length > 0 && index < steps.length; index++) {
    const { after, sent } = steps[index] as AnalyzedStep;
    if (sent.some((each) => "url" in each && tokenPrefix(each.url))) return undefined;
    if (submission(steps[index] as AnalyzedStep)) break;
    const texts = after && isMailbox(after.url) ? [...textsIn(after.root)] : [];
    to ??= addresses.find((address) => texts.some((text) => isRecipient(text, texts, address)));
  }
  const optional = ACCOUNT.recovers.test(step.page?.url.pathname ?? "");
  return to ? { to, optional } : undefined;
}

/** Whether the address follows "To", instead of being the sender or in the body. */
function isRecipient(text: string, texts: string[], address: string): boolean {
  const line = `${texts[texts.indexOf(text) - 1]}\n${text}`;
  return text.includes(address) && DEVELOPMENT_PAGE.recipient.test(line);
}
