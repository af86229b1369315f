// Forms of script-driven widgets, for the conformance run and for test/e2e/widgets.

import { readFileSync } from "node:fs";

const LIBRARIES = [
  "tom-select/dist/js/tom-select.complete.min.js",
  "tom-select/dist/css/tom-select.css",
  "@yaireo/tagify/dist/tagify.js",
  "@yaireo/tagify/dist/tagify.css",
  "flatpickr/dist/flatpickr.min.js",
  "flatpickr/dist/flatpickr.css",
  "imask/dist/imask.min.js",
  "quill/dist/quill.js",
  "quill/dist/quill.snow.css",
  "trix/dist/trix.umd.min.js",
  "trix/dist/trix.css",
  "sortablejs/Sortable.min.js",
  "signature_pad/dist/signature_pad.umd.min.js",
  "alpinejs/dist/cdn.min.js",
];

const nameOf = (path: string) => path.split("/").at(-1) as string;

/** What the pages load from /assets, by file name. */
export function widgetAssets(): [name: string, content: string][] {
  const read = (path: string) =>
    readFileSync(new URL(`../../node_modules/${path}`, import.meta.url), "utf8");
  const post = (number: number) =>
    `<p style="height: 1500px"></p><p><a href="#${number}" onclick="set('post', text)">Post ${number}</a></p>`;
  return [
    ...LIBRARIES.map((path): [string, string] => [nameOf(path), read(path)]),
    ["more-1.html", post(1)],
    ["more-2.html", post(2)],
  ];
}

/** `tags` load the libraries whose paths match, and `script` makes widgets of the `fields`. */
function page(libraries: RegExp, fields: string, script: string) {
  const tags = LIBRARIES.filter((path) => libraries.test(path)).map((path) =>
    path.endsWith("css")
      ? `<link rel="stylesheet" href="/assets/${nameOf(path)}">`
      : `<script src="/assets/${nameOf(path)}"></script>`,
  );
  const helpers = `window.$ = (css) => document.querySelector(css);
    window.set = (name, value) => { $("[name=" + name + "]").value = value };`;
  return { fields, tags: tags.join(""), script: `${helpers}\n${script}` };
}

const hidden = (...names: string[]) =>
  names.map((name) => `<input type="hidden" name="${name}">`).join("");

export const PAGES = {
  keys: page(
    /imask|alpine/,
    `<p><label>Name <input name="name"></label></p>
      <p><label>Phone <input id="phone" value="0"></label></p>
      <p><label>Labels <input id="labels"></label><span id="chips"></span></p>
      <p><label>Card <input id="card" name="member"></label></p>
      <p x-data="{ last: '' }"><label>Code <input x-on:keyup="last = $event.target.value.toUpperCase()"></label>
        <input type="hidden" name="upper" x-bind:value="last"></p>
      <p x-data="{ slug: '' }"><label>Title <input x-on:input.debounce="slug = $event.target.value.toLowerCase()"></label>
        <input type="hidden" name="slug" x-bind:value="slug"></p>${hidden("digits", "labels")}`,
    `$("#phone").onkeyup = ({ target }) => set("digits", target.value.replace(/\\D/g, ""));
      const show = () => set("labels", [...$("#chips").children].map((chip) => chip.textContent));
      $("#labels").onkeydown = (event) => {
        const { key, target } = event;
        if (key === "Backspace" && !target.value) $("#chips").lastChild.remove();
        if (key === ",") {
          event.preventDefault();
          $("#chips").insertAdjacentHTML("beforeend", "<b>" + target.value + "</b>");
          target.value = "";
        }
        show();
      };
      IMask($("#card"), { mask: "000-000" });`,
  ),

  pickers: page(
    /tom-select|tagify|flatpickr/,
    `<p><label>Due <input id="due" name="due"></label></p>
      <p><input id="tags" name="tags"></p>
      <p><input id="topics" name="topics"></p>
      <p><label for="colour">Colour</label><select id="colour" name="colour"><option value="">Choose</option>
        <option value="1">Red</option><option value="2">Green</option><option value="3">Blue</option></select></p>
      <p><label for="size">Size</label><select id="size" name="size"><option value="">Choose</option>
        <option value="1">Small</option><option value="2">Large</option></select></p>`,
    `flatpickr("#due", { defaultDate: "2030-05-01" });
      new Tagify($("#tags"), { originalInputValueFormat: (tags) => tags.map(({ value }) => value).join() });
      new TomSelect("#topics", { create: true });
      new TomSelect("#colour");
      new TomSelect("#size");`,
  ),

  editors: page(
    /quill|trix/,
    `<div id="story"></div><trix-editor input="note" aria-label="Note"></trix-editor>
      <input id="note" type="hidden" name="note">${hidden("story")}`,
    `const quill = new Quill("#story", { theme: "snow" });
      quill.on("text-change", () => set("story", quill.root.innerHTML));`,
  ),

  pointer: page(
    /sortable|signature/,
    `<p><canvas id="rating" width="250" height="30" style="border: 1px solid"></canvas></p>
      <div id="meter" style="width: 200px">Strength</div>
      <p id="row">Invoice <button type="button" id="archive" hidden onclick="set('archived', 'yes')">Archive</button></p>
      <ul id="tasks"><li>Wash</li><li>Dry</li><li>Fold</li><li>Iron</li></ul>
      <canvas id="pad" width="200" height="80" style="border: 1px solid"></canvas>
      <div id="track" style="width: 200px; background: silver"><div id="thumb" style="position: relative; width: 20px; height: 20px; background: black"></div></div>
      ${hidden("stars", "strength", "archived", "order", "strokes", "volume")}`,
    `$("#rating").onclick = ({ offsetX }) => set("stars", Math.ceil(offsetX / 50));
      $("#meter").onclick = ({ clientX, target }) => set("strength", Math.ceil((clientX - target.getBoundingClientRect().x) / 20));
      $("#row").oncontextmenu = (event) => { event.preventDefault(); $("#archive").hidden = false };
      new Sortable($("#tasks"), { animation: 150, onEnd: () => set("order", [...$("#tasks").children].map((task) => task.textContent)) });
      const pad = new SignaturePad($("#pad"));
      const rough = ({ x, y }) => Math.round(x / 10) + "x" + Math.round(y / 10);
      pad.addEventListener("endStroke", () => set("strokes", pad.toData().map(({ points }) => rough(points[0]) + "-" + rough(points.at(-1)))));
      $("#thumb").onpointerdown = (down) => {
        onpointermove = ({ x }) => { $("#thumb").style.left = x - down.x + "px"; set("volume", Math.round((x - down.x) / 20)) };
        onpointerup = () => { onpointermove = null };
      };`,
  ),

  files: page(
    /^$/,
    `<button type="button" id="attach">Attach</button><a href="/download" download>Rows</a>${hidden("file")}`,
    `$("#attach").onclick = () => {
        const input = Object.assign(document.createElement("input"), { type: "file" });
        input.onchange = () => set("file", input.files[0].name);
        input.click();
      };`,
  ),

  feed: page(
    /^$/,
    `<button type="button" id="rename">Rename</button>${hidden("title", "post")}
      <div id="feed"><p style="height: 1500px"></p></div><p id="end">End</p>`,
    `$("#rename").onclick = () => { alert("Careful"); set("title", prompt("Title?") + " " + confirm("Sure?") + " " + confirm("Tell them?")) };
      let count = 0;
      new IntersectionObserver(async ([{ isIntersecting }]) => {
        if (isIntersecting && count < 2) $("#feed").insertAdjacentHTML("beforeend", await (await fetch("/assets/more-" + ++count + ".html")).text());
      }).observe($("#end"));`,
  ),

  unknown: page(
    /^$/,
    `<p id="dial">Dial</p>${hidden("turns")}`,
    `$("#dial").onwheel = (event) => { event.preventDefault(); set("turns", 1) };`,
  ),
};
