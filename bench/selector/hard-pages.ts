const repeat = (count: number, make: (index: number) => string) =>
  Array.from({ length: count }, (_, index) => make(index)).join("");

const row = (n: number) =>
  `<tr id="rows-${n}" class="entry">${'<td class="cell">x</td>'.repeat(6)}<td><a href="/rows/${n}/edit">Edit</a><button type="button">Delete</button></td></tr>`;
const fifty = repeat(50, (n) => `name-${String.fromCharCode(97 + (n % 26), 97 + n / 26)} `);
const classed = `<div class="${fifty}"><p class="${fifty}"><a class="${fifty}">x</a></p></div>`;
// Chromium's parser nests no deeper than 512.
const tower = `${'<div class="wrapper">'.repeat(500)}<button>x</button>${"</div>".repeat(500)}`;

/** Pages on which a search for a selector tends to run away. */
export const HARD_PAGES = {
  "Table of 5,000 rows": `<!doctype html><main><table><tbody>${repeat(5000, row)}</tbody></table></main>`,
  "Fifty classes on every element": `<!doctype html><html class="${fifty}">${classed.repeat(20)}`,
  "Twin towers of 500 wrappers": `<!doctype html>${tower}${tower}`,
};
