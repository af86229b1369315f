import { percentEncodeAfterEncoding } from "@exodus/bytes/whatwg.js";
import { servePages } from "../../support/pages.ts";
import { library } from "./site.ts";

/** Two field names of one length garble alike. "Рџ" in windows-1251 is also valid UTF-8. */
export const LEGACY = [
  { charset: "windows-1251", form: "method=post", names: ["имя", "фио"], typed: "Рџ" },
  { charset: "shift_jis", form: "method=post", names: ["名前", "表示"], typed: "ソ能" },
  { charset: "windows-1252", form: "method=get", names: ["prénom", "âge"], typed: "café€" },
  {
    charset: "euc-kr",
    form: "method=post enctype=multipart/form-data",
    names: ["이름", "주소"],
    typed: "한글",
  },
  {
    charset: "iso-8859-8",
    form: "method=post accept-charset=utf-8",
    names: ["שם", "עיר"],
    typed: "שלום",
  },
];

/** Every other page names its encoding in a `<meta>`, and not in its header. */
function legacyPages({ charset, form, names: [first, second], typed }, index: number) {
  const encoded = (html: string) => (_, response) => {
    const byMeta = index % 2 === 1;
    const text = `<!doctype html>${byMeta ? `<meta charset="${charset}">` : ""}${html}`;
    const binary = unescape(percentEncodeAfterEncoding(charset, text, "%"));
    response.setHeader("content-type", byMeta ? "text/html" : `text/html; charset=${charset}`);
    response.end(Buffer.from(binary, "latin1"));
  };
  return {
    [`/${charset}`]: encoded(`<form action="/${charset}/done" ${form}>
      <label>${first} <input name="${first}"></label>
      <input type="hidden" name="${second}" value="${second}"><button>${second}</button></form>`),
    [`/${charset}/done`]: encoded(`<h1>${typed} ${first}</h1>`),
  };
}

// Marks of direction, letters that join, and a number that runs the other way.
const RIGHT_TO_LEFT = `<!doctype html><html dir="rtl" lang="ar"><form method="post" action="/rtl/done">
  <div id="list" style="height: 60px; overflow-y: scroll"><p style="height: 200px">
    <label>&rlm;الاسم (Name)&rlm; <input name="الاسم"></label></p></div>
  <label>עיר <select name="city"><option>חיפה<option>&#x202B;תל אביב 5&#x202C;</select></label>
  <button>ثبت&zwnj;نام</button></form>`;

// A form that owns fields outside it, misnested tags, text that a table pushes out, twin
// attributes, a form in a form, and no end.
const BROKEN = `<title>Old</title></p><table><form method=post action=/broken/done>stray
  <tr><td><b><i><label for=who>Who</b></i></label><td><input id=who name=who name=other>
  <input type=hidden name=kept value=a&b&amp=c></tr><input name=pushed aria-label=Pushed>
  <tr><td><select name=size aria-label=Size><option>Small<option>Large</select>
  <form action=/never><td><a href=/never><p>Away</a></br><div><button>Send<button>Keep</table><!-- cut`;

const TURBO = '<!doctype html><head><script src="/turbo.js"></script></head>';
const frame = (html: string) =>
  `${TURBO}<h1>Board</h1><turbo-frame id="card">${html}</turbo-frame>`;

export function serveOddSite() {
  return servePages({
    ...Object.assign({}, ...LEGACY.map(legacyPages)),
    "/rtl": RIGHT_TO_LEFT,
    "/rtl/done": '<!doctype html><h1 dir="rtl">تم الحفظ</h1>',
    "/broken": BROKEN,
    "/broken/done": "<h1>Kept<p>",

    "/list": '<!doctype html><h1>List</h1><a href="/item">Item</a><a href="/end">End</a>',
    "/item": `<!doctype html><h1>Item</h1><button id="again" onclick="location.reload()">Refresh</button>
      <button id="back" onclick="history.back()">Back</button>`,
    "/end": "<!doctype html><h1>End</h1>",

    "/turbo.js": library("@hotwired/turbo/dist/turbo.es2017-umd.js"),
    "/board": `${frame('<a href="/board/edit">Rename</a>')}<ul id="notes"></ul>
      <form method="post" action="/board/notes"><label>Note <input name="note"></label><button id="add">Add</button></form>`,
    "/board/edit": frame(`<form method="post" action="/board/card">
      <label>Title <input name="title"></label><button id="save">Save</button></form>`),
    "/board/card": (_, response) =>
      void response.writeHead(303, { location: "/board/saved" }).end(),
    "/board/saved": frame("<p>Renamed</p>"),
    "/board/notes": (_, response) => {
      response.setHeader("content-type", "text/vnd.turbo-stream.html");
      return `<turbo-stream action="append" target="notes"><template><li>Milk <a href="/end">Open</a></li></template></turbo-stream>`;
    },
  });
}
