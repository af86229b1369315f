import { tokenPrefix } from "./evidence/accounts.ts";
import { isMailbox } from "./evidence/content.ts";
import { clearsFlash } from "./evidence/effects.ts";
import type { Evidence } from "./evidence/index.ts";
import { isGet } from "./evidence/messages.ts";
import { pathAndQuery } from "./evidence/pages.ts";
import { isEdit, type Scene } from "./evidence/scenes.ts";

/** What a test without a browser does about a step. */
export type Triage =
  | { kind: "skip"; reason: string }
  /** No code can stand for it. */
  | { kind: "impossible"; reason: string }
  | { kind: "emailed link"; prefix: string }
  /** There is no evidence, so its call is written from its target's name. */
  | { kind: "guess" }
  | { kind: "act" };

export const UNSEEN_FRAME =
  "This step is in a frame, which the test cannot see. Record the frame's own page.";
export const CANCELLED = "The dialog was cancelled, so nothing reached the server.";

const urlOf = (href?: string) => (href && URL.canParse(href) ? new URL(href) : undefined);

export function triageOf(scene: Scene, { origin }: Evidence): Triage {
  const { step, sent, from } = scene;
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
    return impossible(UNSEEN_FRAME);
  }
  if (scene.flaw && !(scene.element && isEdit(scene))) return impossible(scene.flaw);
  if (step.effect.dialogs.some(({ type, accepted }) => type !== "alert" && !accepted)) {
    return skip(CANCELLED);
  }
  if (isEdit(scene)) return { kind: "act" };
  if (step.type === "hover") return skip("The test needs no pointer to reach what this revealed.");
  if (step.effect.events.some(clearsFlash))
    return skip("Closing a flash changes nothing in the app.");
  return skip("This step sent nothing to the server, and the test runs no scripts.");
}

const skip = (reason: string): Triage => ({ kind: "skip", reason });
const impossible = (reason: string): Triage => ({ kind: "impossible", reason });
