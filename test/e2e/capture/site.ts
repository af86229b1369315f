import { randomUUID } from "node:crypto";
import { readFileSync } from "node:fs";
import { servePages } from "../../support/pages.ts";

export const library = (path: string) => (_, response) => {
  const file = new URL(`../../../node_modules/${path}`, import.meta.url);
  response.setHeader("content-type", "text/javascript").end(readFileSync(file));
};

const page = (body: string, head = "") =>
  `<!doctype html><html><head><title>Shop</title>${head}</head><body>${body}</body></html>`;

/** Each control notes what happened to it, and Send posts the notes. */
const noting = (body: string) =>
  page(`<script>const $ = (css) => document.querySelector(css);
      function note(what) { $("[name=notes]").value += what + ";" }</script>
    <form id="report" method="post" action="/sent"><input type="hidden" name="notes"><button>Send</button></form>
    ${body}`);

const POINTER = `<style>
    nav li { position: relative; display: inline-block; padding: 8px }
    nav li ul, .panel { display: none; position: absolute; top: 100%; left: 0; background: white }
    nav li:hover > ul, .open > .panel { display: block }
    .box { display: inline-block; position: relative; padding: 20px; border: 1px solid; user-select: none }
  </style>
  <nav><ul><li><span id="file">File</span><ul><li><button onclick="note('print')">Print</button></li></ul></li>
    <li><span id="edit">Edit</span><ul><li><button>Undo</button></li></ul></li></ul></nav>
  <div class="box" onmouseenter="classList.add('open')" onmouseleave="classList.remove('open')">
    <span id="account">Account</span><div class="panel"><button onclick="note('profile')">Profile</button></div></div>
  <button id="share" aria-haspopup="menu">Share</button>
  <section><p id="task">Buy milk</p></section><section><p id="prose">Only words</p></section>
  <section><div id="star">Star</div></section>
  <button onclick="note(event.shiftKey ? 'range' : 'one')">Pick</button>
  <button id="sort">Sort</button>
  <div><div class="box" id="card" draggable="true">Card</div> <div class="box" id="done">Done</div></div>
  <div><div class="box" id="chip">Chip</div> <div class="box" id="tray">Tray</div></div>
  <script>
    const add = (html) => document.body.insertAdjacentHTML("beforeend", html);
    $("#share").onmouseenter = () => setTimeout(() => $("#mail") || add('<button id="mail" onclick="note(id)">By mail</button>'), 50);
    $("#task").ondblclick = () => { $("#task").className = "editing"; note("edit") };
    $("#star").addEventListener("click", () => { $("#star").className = "on"; note("star") });
    $("#sort").onmousedown = () => add('<div role="option" id="newest" onmousedown="remove(); note(id)">Newest</div>');
    $("#done").ondragover = (event) => event.preventDefault();
    $("#done").ondrop = () => { $("#done").append($("#card")); note("dropped") };
    $("#chip").onpointerdown = (down) => {
      onpointermove = ({ x }) => { $("#chip").style.left = x - down.x + "px" };
      onpointerup = ({ x, y }) => {
        onpointermove = onpointerup = null;
        if (document.elementsFromPoint(x, y).includes($("#tray"))) note("moved");
      };
    };
  </script>`;

const FIELDS = `<style>.switch input { position: absolute; width: 1px; height: 1px; clip-path: inset(50%) }</style>
  <label>Day <input form="report" name="day" type="date"></label>
  <label>Shade <input form="report" name="shade" type="color"></label>
  <label>Volume <input form="report" name="volume" type="range" value="0"></label>
  <label>City <input form="report" name="city"></label>
  <label>Street <input form="report" name="street"></label>
  <label>Code <input form="report" name="code" id="masked"></label>
  <label>Due <input form="report" name="due" id="due" readonly></label>
  <label class="switch"><input form="report" name="news" type="checkbox"><span>Newsletter</span></label>
  <input form="report" id="gift" name="wrap" type="radio" value="gift" hidden><label for="gift">Gift</label>
  <div id="plain" aria-label="Summary" contenteditable></div>
  <div id="editor" aria-label="Story" contenteditable><p><br></p></div>
  <button id="sign">Sign</button>
  <script>
    $("#masked").onbeforeinput = (event) => { event.preventDefault(); event.target.value += event.data.toUpperCase() };
    $("#due").onfocus = () => document.body.insertAdjacentHTML("beforeend", '<button id="today" onclick="due.value = id">Today</button>');
    $("#editor").onbeforeinput = (event) => {
      event.preventDefault();
      const text = $("#editor").textContent + event.data;
      queueMicrotask(() => { $("#editor p").textContent = text });
    };
    $("#sign").onclick = () => { $("#plain").focus(); document.execCommand("selectAll"); document.execCommand("insertText", false, $("#plain").textContent + " Ann") };
    onkeydown = ({ key, ctrlKey }) => { if (key === "k" && ctrlKey) note("palette") };
    $("#report").onsubmit = () => note($("#plain").textContent + "/" + $("#editor").textContent);
  </script>`;

const NESTED = `<iframe id="outer" src="/outer" width="400" height="200"></iframe>
  <iframe id="foreign"></iframe><x-card id="card"></x-card>
  <script>
    $("#foreign").src = location.origin.replace("127.0.0.1", "localhost") + "/foreign";
    onmessage = ({ data }) => { note(data); document.title = data };
    $("#card").attachShadow({ mode: "open" }).innerHTML = '<input name="nick" onchange="note(value)">';
  </script>`;

/** Elements that are not, a moment later or on the next load, what they were. */
const changing =
  () => `<a href="#all" onclick="note('all')">Orders overview</a> <a href="#few" onclick="note('few')">Orders</a>
  <button role="switch" onclick="note(textContent); textContent = textContent === 'Mute' ? 'Unmute' : 'Mute'">Mute</button>
  <aside><button id="early" onclick="note('early')">Skip</button></aside><footer><button onclick="note('late')">Skip</button></footer>
  <button id="b-${randomUUID()}" onclick="note('fresh')">Fresh</button>
  <script>
    document.body.insertAdjacentHTML("beforeend", '<p><button class="zoom">+</button><button class="zoom">-</button></p>');
    const out = $(".zoom + .zoom");
    out.onmouseenter = () => out.classList.add("lit");
    out.onmousedown = () => out.classList.add("held");
    out.onclick = () => note("out");
  </script>`;

function notes(prefix: string, head: string, around = (html: string) => html) {
  const layout = (body: string) => page(around(body), head);
  const form = (error = "") =>
    layout(`<h1>New note</h1>${error}<form method="post" action="${prefix}/create">
      <label>Title <input name="title"></label><button>${error ? "Try again" : "Save"}</button></form>`);
  return {
    [prefix]: layout(`<h1>Notes</h1><a href="${prefix}/new">New note</a>`),
    [`${prefix}/new`]: form(),
    [`${prefix}/create`]: (_, response, body) => {
      if (String(body) !== "title=")
        return void response.writeHead(303, { location: `${prefix}/saved` }).end();
      response.statusCode = 422;
      return form('<p role="alert">A title is needed</p>');
    },
    [`${prefix}/saved`]: layout(`<h1>Saved</h1><a href="${prefix}/help">Help</a>`),
    [`${prefix}/help`]: layout("<h1>Help</h1>"),
  };
}

const HTMX = '<script src="/htmx.js"></script>';

export function serveSite() {
  return servePages({
    "/pointer": noting(POINTER),
    "/fields": noting(FIELDS),
    "/changing": () => noting(changing()),
    "/nested": noting(NESTED),
    "/outer": page('<iframe name="inner" src="/inner"></iframe>'),
    // It notes at once: a message from here could be overtaken by the foreign frame's later one.
    "/inner": page(`<input name="word" onchange="top.note(value)">`),
    "/foreign": page(`<button id="pay" onclick="top.postMessage('paid', '*')">Pay</button>`),
    "/sent": page("<h1>Sent</h1>"),

    "/turbo.js": library("@hotwired/turbo/dist/turbo.es2017-umd.js"),
    "/htmx.js": library("htmx.org/dist/htmx.min.js"),
    ...notes("/turbo", '<script src="/turbo.js"></script>'),
    ...notes("/boost", HTMX, (html) => `<div hx-boost:inherited="true">${html}</div>`),
    "/parts": page(
      '<button hx-get="/part" hx-target="#slot">Reply</button><div id="slot"></div>',
      HTMX,
    ),
    "/part": '<form hx-post="/reply"><input name="text"><button id="post">Post</button></form>',
    "/reply": "<p>Posted</p>",

    "/tabs": page(`<h1>Order</h1><a href="/terms" target="_blank">Terms</a>
      <button onclick="open('/approve', 'approval', 'popup')">Approval</button>
      <form method="post" action="/sent"><button>Send</button></form>`),
    "/terms": page(`<h1>Terms</h1><form method="post" action="/agreed">
      <label>Name <input name="name"></label><button>Agree</button></form>`),
    "/agreed": page("<h1>Agreed</h1>"),
    "/approve": page('<form method="post" action="/approved"><button>Approve</button></form>'),
    "/approved": page("<script>setTimeout(close, 100)</script>"),
  });
}
