import {
  bothFlows,
  type Flow,
  formFlows,
  liveFlow,
  liveForm,
  staticFlow,
  staticForm,
} from "./flow.ts";

// What a test without a browser cannot do itself, and has to say by its effect on the server.

const NAME = `<.field label="Name" name="name" value="" />`;
const BY_HOOK = { replayMayWarn: "A hook sends the event" };
const BOARD = `<div id="board" phx-hook="Board"><p id="card" draggable="true">Card</p><p id="done">Done</p></div>
  <p :if={@last}>Changed</p>`;

const MENU = `<div id="menu" onmouseenter="this.lastElementChild.hidden = false">More <a hidden href="/to/help">Help</a></div>`;
const SHADOW = `<div id="host"><template shadowrootmode="open"><a href="/to/help">Help</a></template></div>`;
const NAVIGATION = `<a href="/to/shop">Shop</a> ${staticForm(`${NAME} <button>Send</button>`)}`;

const SUBMIT = `<input type="submit" name="go" value="Save&nbsp;now" />`;
const TURBO = `<script src="/assets/turbo.js" /> <div data-turbo-prefetch="false">${NAVIGATION}</div>`;

const send: Flow["act"] = async (person) => {
  await person.type("#name", "Ada");
  await person.click("text=Send");
};

/** Only its first bytes matter to the site. */
const image = (head: string) => Buffer.from(head.padEnd(400), "latin1");

export const gestures: Flow[] = [
  liveFlow("double-click-on-button", `<button phx-click="add">Add</button>`, (person) =>
    person.doubleClick("text=Add"),
  ),
  liveFlow("double-click-for-hook", BOARD, (person) => person.doubleClick("#card"), BY_HOOK),
  liveFlow("drag-for-hook", BOARD, (person) => person.drag("#card", "#done"), BY_HOOK),
  staticFlow(
    "drag-with-fetch",
    `<p id="card" draggable="true">Dark</p>
     <p id="slot" ondragover="return false" ondrop="saveTheme('dark'); return false">Theme</p> <a href="/to/shop">Shop</a>`,
    async (person) => {
      await person.drag("#card", "#slot");
      await person.click("text=Shop");
    },
  ),
  ...bothFlows("hover-menu", MENU, async (person) => {
    await person.hover("#menu");
    await person.click("text=Help");
  }),
  liveFlow(
    "key-with-modifier",
    `<div id="keys" phx-window-keydown="shortcut" phx-key="k"></div> <p :if={@last}>Palette</p>`,
    (person) => person.press("Control+k"),
  ),
  ...formFlows(
    "date-and-range",
    `<label>Day <input type="date" name="day" /></label> <label>Level <input type="range" name="level" value="5" /></label>`,
    async (person) => {
      await person.click("text=Level");
      await person.press("End", "Shift+Tab", "Shift+Tab", "Shift+Tab", "Shift+Tab", ..."03042031");
    },
  ),
  ...bothFlows("back-and-forward", `<a href="/to/shop">Shop</a>`, async (person) => {
    await person.click("text=Shop");
    await person.goBack();
    await person.goForward();
    await person.reload();
  }),
  staticFlow("turbo-link", TURBO, (person) => person.click("text=Shop")),
  staticFlow("turbo-form", TURBO, send),
  staticFlow(
    "htmx-boost",
    `<script src="/assets/htmx.js" /> <div hx-boost:inherited="true">${NAVIGATION}</div>`,
    send,
  ),
  staticFlow(
    "htmx-part",
    `<script src="/assets/htmx.js" /> <button hx-get="/to/news" hx-select="h1" hx-target="#slot">News</button>
     <div id="slot"></div> ${NAVIGATION}`,
    async (person) => {
      await person.click("text=News");
      await send(person);
    },
  ),
  staticFlow("link-in-shadow-root", SHADOW, (person) => person.click("text=Help")),
  ...bothFlows("new-tab", `<a href="/notes" target="_blank">Notes</a>`, async (person) => {
    const there = await person.openTab("text=Notes");
    await there.click("text=Register");
  }),
  staticFlow(
    "upload-of-images",
    `<.form for={%{}} action="/to/album" multipart>
       <.field :for={name <- ~w(Front Back Side)} label={name} name={String.downcase(name)} type="file" /> <button>Send</button>
     </.form>`,
    async (person) => {
      await person.upload("#front", "front.png", image("\x89PNG"));
      await person.upload("#back", "back.jpg", image("\xff\xd8"));
      await person.upload("#side", "side.gif", image("GIF89a"));
      await person.click("text=Send");
    },
  ),
  ...[
    { name: "upload-of-image", file: "kite.png", content: image("\x89PNG") },
    {
      name: "upload-of-table",
      file: "kites.csv",
      content: "a,b\n",
      mustWarn: { kind: "needs-file" as const, names: ["kites.csv"] },
    },
  ].map(({ name, file, content, mustWarn }) =>
    liveFlow(
      name,
      `<form id="album-form" phx-change="validate" phx-submit="save">
         <label for={@uploads.photos.ref}>File</label> <.live_file_input upload={@uploads.photos} /> <button>Send</button>
       </form>`,
      async (person) => {
        await person.upload("[type=file]", file, content);
        await person.click("text=Send");
      },
      { mustWarn },
    ),
  ),
  staticFlow("no-break-space-in-submit", staticForm(SUBMIT), (person) => person.click("[name=go]")),
  liveFlow("no-break-space-in-submit", liveForm(SUBMIT), (person) => person.click("[name=go]")),
  liveFlow(
    "crashing-view",
    `<button phx-click="crash">Go</button>`,
    (person) => person.click("text=Go"),
    { mustWarn: { kind: "interrupted-crash" } },
  ),
  liveFlow(
    "flash-closed",
    `<button phx-click="save">Save</button> <button phx-click="next">Next</button>
     <button :if={@flash["info"]} phx-click={JS.push("lv:clear-flash", value: %{key: "info"})}>Close</button>`,
    async (person) => {
      for (const text of ["Save", "Close", "Next"]) await person.click(`button >> text=${text}`);
    },
  ),
];
