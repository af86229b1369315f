import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { seeded } from "./random.ts";

/** The `.html` files in the folder that BENCH_PAGES names, or else generated look-alikes. */
export function benchPages(): { name: string; html: string }[] {
  const folder = process.env.BENCH_PAGES;
  if (!folder) return Object.entries(SITES).map(([name, main]) => ({ name, html: layout(main()) }));
  const files = readdirSync(folder).filter((file) => file.endsWith(".html"));
  if (files.length === 0) throw new Error(`BENCH_PAGES is ${folder}, which holds no .html file.`);
  return files.map((file) => ({
    name: file.slice(0, -".html".length),
    html: readFileSync(join(folder, file), "utf8"),
  }));
}

const WORDS = `amber basin cedar delta ember fjord grove harbor island juniper kelp lagoon meadow
  north orchard prairie quarry ridge summit tundra upland valley willow yarrow`.split(/\s+/);
const random = seeded(7);
const times = (count: number, make: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => make(index + 1)).join("");
const word = () => WORDS[random(WORDS.length)];
const words = (count: number) => times(count, () => `${word()} `).trim();
const slug = (count: number) => words(count).replaceAll(" ", "-");
const icon = `<svg class="size-4" viewBox="0 0 8 8"><path d="M0 0h8v8z"/></svg>`;

function layout(main: string): string {
  const menu = (sections: string[]) =>
    `<ul class="menu">${sections.map((name) => `<li class="menu-item"><a href="/${name}">${name}</a></li>`).join("")}</ul>`;
  return `<!doctype html><html lang="en"><head><title>${words(3)}</title></head><body>
    <header class="site-header flex items-center px-4"><a href="/" aria-label="Home">${icon}</a>
      <nav aria-label="Main">${menu(WORDS.slice(0, 8))}</nav>
      <form action="/search" role="search"><input name="q" type="search"><button>${icon}</button></form>
    </header>
    <div class="container"><main id="content"><h1>${words(3)}</h1>${main}</main></div>
    <footer class="site-footer">${times(4, (n) => `<div class="col"><h3>${word()}</h3>${menu(WORDS.slice(n * 6 - 6, n * 6))}</div>`)}</footer>
  </body></html>`;
}

function encyclopedia(): string {
  let notes = 0;
  const link = (topic = slug(2 + random(2))) =>
    `<a href="/wiki/${topic}" title="${topic}">${topic}</a>`;
  const note = (n = ++notes) =>
    `<sup id="ref-${n}" class="reference"><a href="#note-${n}">[${n}]</a></sup>`;
  const paragraph = () =>
    `<p>${times(5, () => `${words(9)} <i>${word()}</i> ${link()} `)}${note()}</p>`;
  const sections = times(
    60,
    () => `<section><h2 id="${slug(3)}">${words(2)}</h2>${times(4, paragraph)}</section>`,
  );
  const source = (n: number) =>
    `<li id="note-${n}"><a href="#ref-${n}">^</a> <cite class="citation"><a rel="nofollow" class="external" href="https://${word()}.example/${slug(3)}">${words(4)}</a></cite></li>`;
  return `${sections}<ol class="references">${times(notes, source)}</ol>`;
}

function shop(): string {
  const filter = (name: string) =>
    `<label class="flex gap-2"><input type="checkbox" name="tags[]" value="${name}"><span>${name}</span></label>`;
  const card = (
    _: number,
    name = slug(3),
  ) => `<li class="css-1x9f3k2"><article class="product-card rounded shadow p-4">
    <a href="/shop/${name}"><img alt="${name}" width="80" height="80"></a>
    <div class="mt-2 flex"><h3><a class="product-title" href="/shop/${name}">${words(2)}</a></h3><span class="price">${random(90)}</span></div>
    <div class="rating">${times(5, () => icon)}</div>
    <button type="button" class="btn btn-sm" aria-label="Add ${name} to the cart">Add</button></article></li>`;
  return `<aside><form id="filters">${WORDS.map(filter).join("")}</form></aside><ul class="grid gap-4">${times(96, card)}</ul>`;
}

function admin(): string {
  const field = (
    name: string,
  ) => `<div class="fieldset mb-2"><label for="order_${name}">${name}</label>
    <input id="order_${name}" name="order[${name}]" type="text" class="w-full input"></div>`;
  const row = (
    n: number,
  ) => `<tr id="orders-${n + 100}">${times(6, () => `<td class="p-2">${word()}</td>`)}
    <td class="w-0"><div class="flex gap-4"><a href="/orders/${n + 100}/edit">Edit</a>
    <button phx-click="delete" phx-value-id="${n + 100}">Delete</button></div></td></tr>`;
  return `<form id="order-form" phx-submit="save">${WORDS.map(field).join("")}<button type="submit">Save</button></form>
    <table class="table"><tbody id="orders">${times(50, row)}</tbody></table>`;
}

function news(): string {
  const story = (
    _: number,
    name = slug(4),
  ) => `<div class="sc-bdVaJa"><div class="Story_root__a1B2c"><article>
    <h3><a href="/2024/05/${name}">${words(6)}</a></h3><p>${words(20)}</p>
    <div><span><a rel="author" href="/by/${slug(2)}">${words(2)}</a></span><time>${random(24)}h</time></div></article></div></div>`;
  return times(
    12,
    (n) =>
      `<section aria-label="${WORDS[n]}"><h2>${WORDS[n]}</h2><div><div>${times(14, story)}</div></div></section>`,
  );
}

const SITES = { encyclopedia, shop, admin, news };
