import * as v from "valibot";
import type { Driver } from "../driver.ts";
import { bodyText } from "../messages.ts";

export interface Mail {
  id: string;
  /** Where the mailbox shows it. */
  url: string;
  subject: string;
  from: string;
  to: string[];
  read(): Promise<{ html?: string | null; text?: string | null }>;
}

const text = v.nullish(v.string(), "");

const swooshList = v.object({
  data: v.array(
    v.object({
      subject: text,
      from: text,
      to: v.array(v.string()),
      cc: v.optional(v.array(v.string()), []),
      bcc: v.optional(v.array(v.string()), []),
      sent_at: text,
      text_body: text,
      html_body: text,
      headers: v.optional(v.object({ "Message-ID": text }), {}),
    }),
  ),
});

const address = v.object({ Address: v.string() });
const addresses = v.nullish(v.array(address), []);
const mailpitMessage = v.object({ HTML: text, Text: text });
const mailpitList = v.object({
  messages: v.array(
    v.object({
      ID: v.string(),
      Subject: text,
      From: v.nullish(address),
      To: addresses,
      Cc: addresses,
      Bcc: addresses,
    }),
  ),
});

/** Lists the mails in Swoosh's preview mailbox or in Mailpit, newest first. */
export async function readMailbox(mailbox: string, driver: Driver): Promise<Mail[]> {
  async function get<Schema extends v.GenericSchema>(path: string, schema: Schema) {
    const response = await driver.send({ method: "GET", url: mailbox + path, headers: {} });
    const json = v.safeParse(v.pipe(v.string(), v.parseJson()), bodyText(response));
    const result = v.safeParse(schema, json.output);
    return result.success ? result.output : undefined;
  }

  const swoosh = await get("/json", swooshList);
  if (swoosh) {
    return swoosh.data.map((mail) => ({
      id: mail.headers["Message-ID"] || JSON.stringify(mail),
      url: `${mailbox}/${encodeURIComponent(mail.headers["Message-ID"])}/html`,
      subject: mail.subject,
      from: bareAddress(mail.from),
      to: [...mail.to, ...mail.cc, ...mail.bcc].map(bareAddress),
      read: async () => ({ html: mail.html_body, text: mail.text_body }),
    }));
  }

  const mailpit = await get("/api/v1/messages?limit=500", mailpitList);
  if (!mailpit) {
    throw new Error(
      `Neither Swoosh's mailbox nor Mailpit answers at ${mailbox}. Set the "mailbox" option.`,
    );
  }
  return mailpit.messages.map((mail) => ({
    id: mail.ID,
    url: `${mailbox}/view/${mail.ID}.html`,
    subject: mail.Subject,
    from: mail.From?.Address ?? "",
    to: [...mail.To, ...mail.Cc, ...mail.Bcc].map(({ Address }) => Address),
    async read() {
      const message = await get(`/api/v1/message/${mail.ID}`, mailpitMessage);
      if (!message)
        throw new Error(`Mailpit lists the mail ${mail.ID}, but did not return its content.`);
      return { html: message.HTML, text: message.Text };
    },
  }));
}

/** Swoosh writes a named recipient as `"Ada" <ada@example.com>`. */
function bareAddress(recipient: string): string {
  return /<([^<>]*)>$/.exec(recipient)?.[1] ?? recipient;
}
