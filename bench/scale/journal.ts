import { documentTree } from "../../src/html/parse.ts";
import type { Recording } from "../../src/recording/format.ts";
import { assemble } from "../../src/recording/journal/assemble.ts";
import type { JournalEntry } from "../../src/recording/journal/entries.ts";
import { addressOf } from "../../src/recording/pages/address.ts";
import { align } from "../../src/recording/pages/align.ts";
import type { TraceLevel } from "../../src/recording/pages/trace.ts";

const ORIGIN = "http://localhost:4000";

export interface Size {
  steps: number;
  kilobytes: number;
}

/** What the recorder notes as a person adds orders to a long list. Every other step loads a new page. */
export function journalOf({ steps, kilobytes }: Size) {
  const entries: JournalEntry[] = [];
  const pages: Record<string, string> = {};
  const url = `${ORIGIN}/orders`;
  const note = (entry: object) =>
    entries.push({ key: String(entries.length), ...entry } as JournalEntry);

  for (let step = 0; step < steps; step += 2) {
    const at = 1000 * (step + 1);
    const customer = `Customer ${lettersOf(step)}`;
    const post = {
      method: "POST",
      params: [["order[customer]", `Customer ${lettersOf(step - 2)}`]],
      redirects: [{ status: 302, url }],
    };
    const get = { kind: "document", method: "GET", url, redirects: [], status: 200 };
    const load = { url, from: at, to: at + 30 };
    const page = `${kilobytes}-${steps}-${step}`;
    pages[page] = listPage(kilobytes, step);
    note({
      kind: "request",
      at,
      end: at + 20,
      request: { ...get, ...(step && post) },
      byPerson: !step,
    });
    note({ kind: "body", at, url, page });
    note({ kind: "commit", at: at + 25, url });
    note({ kind: "shown", at: at + 30, load, url });

    const gesture = (delay: number, action: object, name: string, level: TraceLevel) => {
      const target = { tag: level.tag, name, selectors: [`#${level.attributes.id}`] };
      const trace = { levels: [level], namesakes: 0, inView: false };
      const place = { load, url };
      note({ kind: "gesture", at: at + delay, element: name + step, action, target, trace, place });
    };
    gesture(500, { type: "fill", value: customer }, "Customer", FIELD);
    if (step + 2 < steps) gesture(1990, { type: "click" }, "Save", BUTTON);
  }
  return { entries, pages };
}

export function recordingOf(size: Size): Recording {
  const { entries, pages } = journalOf(size);
  // A page's form is at one address whatever its size, and parsing here would take most of the run.
  const form = (html: string) => documentTree(html.slice(0, html.indexOf("<table>")));
  const steps = assemble(entries, (trace, key) => addressOf(align(form(pages[key]), trace)));
  return { version: 1, title: "orders", steps, pages };
}

const FIELD = {
  tag: "input",
  attributes: { id: "customer", name: "order[customer]" },
  text: "",
  index: 0,
};
const BUTTON = { tag: "button", attributes: { id: "save" }, text: "Save", index: 0 };

/** Digits would be taken for ids, and never asserted. */
function lettersOf(number: number): string {
  return String(number).replace(/\d/g, (digit) => "abcdefghij".charAt(Number(digit)));
}

function listPage(kilobytes: number, step: number): string {
  const rows: string[] = [];
  for (let size = 0, id = 1; size < kilobytes * 1000 - 800; id++) {
    const row = `<tr id="orders-${id}" class="border-b hover:bg-zinc-50"><td class="p-2">Farm ${lettersOf(id)}</td>
      <td class="p-2">Two crates of apples, by courier</td><td class="w-0"><a href="/orders/${id}/edit">Edit</a></td></tr>`;
    size += row.length;
    rows.push(row);
  }
  const flash = `<p id="flash-info" role="alert">Saved the order of Customer ${lettersOf(step - 2)}</p>`;
  return `<!doctype html><html><head><title>Orders</title></head><body><main>${step ? flash : ""}<h1>Orders</h1>
    <form method="post" action="/orders"><label for="customer">Customer</label><input id="customer" name="order[customer]">
    <button id="save">Save</button></form><table><tbody>${rows.join("")}</tbody></table></main></body></html>`;
}
