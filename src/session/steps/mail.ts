import { containsText, equalsText, type Text } from "../../page/text.ts";
import { list, quote } from "../errors/explain.ts";
import { escapeHtml, htmlResponse } from "../messages.ts";
import { pause } from "../pause.ts";
import type { Scope } from "../scope.ts";
import { COUNT, checkOptions, TEXT } from "../validate.ts";
import type { WaitOptions } from "./elements.ts";
import { type Mail, readMailbox } from "./mailboxes.ts";
import { absoluteUrl } from "./requests.ts";

const POLL_MS = 100;

export interface MailOptions extends WaitOptions {
  /** Part of the subject, or a pattern. */
  subject?: Text;
  /** The address of a recipient. */
  to?: Text;
  /** The address of the sender. */
  from?: Text;
}

/** Shows the newest matching mail that the session has not received before. */
export async function receiveMail(scope: Scope, options: MailOptions): Promise<void> {
  checkOptions(options, { subject: TEXT, to: TEXT, from: TEXT, wait: COUNT });
  const { settings, receivedMail } = scope.tab;
  const mailbox = absoluteUrl(scope, settings.mailbox).replace(/\/$/, "");
  const deadline = performance.now() + (options.wait ?? settings.wait);
  for (;;) {
    const mails = await readMailbox(mailbox, scope.driver);
    const mail = mails.find((mail) => !receivedMail.has(mail.id) && mailMatches(mail, options));
    if (mail) {
      receivedMail.add(mail.id);
      const { html, text } = await mail.read();
      return scope.driver.show(htmlResponse(mail.url, html || linkify(text ?? "")));
    }
    if (performance.now() >= deadline) {
      const describe = ({ id, subject, from, to }: Mail) =>
        `${quote(subject)} from ${from} to ${to.join(", ")}${receivedMail.has(id) ? " (already received)" : ""}`;
      const held = mails.length > 0 ? `holds:${list(mails, describe)}` : "is empty.";
      throw new Error(`No such mail arrived. The mailbox at ${mailbox} ${held}`);
    }
    await pause(POLL_MS);
  }
}

function mailMatches(mail: Mail, { subject, to, from }: MailOptions): boolean {
  const isAddress = (actual: string, wanted: Text) =>
    typeof wanted === "string"
      ? actual.toLowerCase() === wanted.toLowerCase()
      : equalsText(actual, wanted);
  return (
    (subject === undefined || containsText(mail.subject, subject)) &&
    (to === undefined || mail.to.some((address) => isAddress(address, to))) &&
    (from === undefined || isAddress(mail.from, from))
  );
}

/** Turns plain text into HTML in which each URL is a link, as a mail client does. */
function linkify(text: string): string {
  const parts = text.split(/(https?:\/\/[^\s<>"]*[^\s<>".,;:!?)])/).map(escapeHtml);
  return `<pre>${parts.map((part, i) => (i % 2 ? `<a href="${part}">${part}</a>` : part)).join("")}</pre>`;
}
