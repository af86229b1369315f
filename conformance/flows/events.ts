import { type Flow, liveFlow, staticFlow } from "./flow.ts";

const clicks =
  (...selectors: string[]): Flow["act"] =>
  async (person) => {
    for (const selector of selectors) await person.click(selector);
  };

const child = (id: string) => `{live_render(@socket, FixtureWeb.ChildLive, id: "${id}")}`;

const CARDS = `<.live_component :for={name <- ~w(kite lamp)} module={FixtureWeb.CardComponent} id={name} name={name} />`;

export const events: Flow[] = [
  liveFlow(
    "click",
    `<button phx-click="vote" phx-value-for="tea">Tea</button> <p :if={@last}>Thanks</p>`,
    clicks("text=Tea", "text=Tea"),
  ),
  liveFlow(
    "click-on-div",
    `<div :for={name <- ~w(Tea Coffee)} phx-click="pick" phx-value-name={name}><b>{name}</b></div>`,
    clicks("text=Coffee"),
  ),
  liveFlow(
    "click-with-badge",
    `<button phx-click="open">Inbox<span>3</span></button>`,
    clicks("button"),
  ),
  liveFlow(
    "click-on-icon",
    `<button id="close" phx-click="close"><svg width="20" height="20"><rect width="20" height="20" /></svg></button>`,
    clicks("rect"),
  ),
  liveFlow(
    "click-on-twin",
    `<section :for={name <- ~w(Tea Coffee)}><h2>{name}</h2><button phx-click={JS.push("buy", value: %{name: name})}>Buy</button></section>`,
    clicks("section + section button"),
  ),
  liveFlow(
    "click-with-framework-attribute",
    `<button phx-click="open" x-on:click="open = true">Open</button>`,
    clicks("button"),
  ),
  liveFlow(
    "click-on-checkbox",
    `<label><input type="checkbox" phx-click="toggle" phx-value-task="dishes" checked={@sent["value"] == "on"} /> Dishes</label>`,
    clicks("text=Dishes", "text=Dishes"),
  ),
  liveFlow(
    "click-refused",
    `<button phx-click="wipe" data-confirm="Sure?">Wipe</button> <button phx-click="keep">Keep</button>`,
    async (person) => {
      await person.clickAndRefuse("text=Wipe");
      await person.click("text=Keep");
    },
  ),
  liveFlow(
    "click-away",
    `<p>Outside</p> <div id="popup" phx-click-away="dismiss">Popup</div>`,
    clicks("text=Outside"),
    { replayMayWarn: "The clicked element has no binding" },
  ),
  liveFlow(
    "menu-shown-by-script",
    `<button phx-click={JS.show(to: "#menu") |> JS.add_class("open")}>Menu</button>
     <div id="menu" style="display: none"><button phx-click="archive">Archive</button></div>`,
    clicks("text=Menu", "text=Archive"),
  ),
  liveFlow(
    "server-patch",
    `<button phx-click="patch">Next</button> <button :if={@params["step"]} phx-click="end">Finish</button>`,
    clicks("text=Next", "text=Finish"),
  ),
  liveFlow(
    "server-navigate",
    `<section id="left"><button phx-click="ping">Go</button></section>
     <section id="right"><button phx-click="navigate">Go</button></section>`,
    clicks("#right button", "text=Sort"),
  ),
  liveFlow(
    "server-redirect",
    `<button phx-click="redirect">Leave</button>`,
    clicks("text=Leave", "text=Register"),
  ),
  liveFlow(
    "spinner",
    `<button phx-click="work">Start</button> <p id="spinner" phx-update="ignore" hidden>Working</p>
     <button :if={@finished} phx-click="collect">Collect</button>`,
    clicks("text=Start", "text=Collect"),
  ),
  liveFlow(
    "late-navigate",
    `<button phx-click="leave_later">Start</button>`,
    clicks("text=Start", "text=Sort"),
  ),
  { name: "live-async-content", start: "/late", act: clicks("text=Approve") },
  liveFlow("hook-event", `<div id="stars" phx-hook="Push">Rate</div>`, clicks("#stars"), {
    replayMayWarn: "A hook sends the event",
  }),
  liveFlow(
    "hook-with-fetch",
    `<button id="theme" phx-hook="Theme">Dark</button> <a href="/to/shop">Shop</a>`,
    clicks("text=Dark", "text=Shop"),
  ),
  staticFlow(
    "script-with-fetch",
    `<button onclick="saveTheme('dark')">Dark</button> <a href="/to/shop">Shop</a>`,
    clicks("text=Dark", "text=Shop"),
  ),
  liveFlow(
    "key-in-field",
    `<input id="query" aria-label="Query" phx-keydown="search" phx-key="Enter" />`,
    async (person) => {
      await person.type("#query", "kite");
      await person.press("Enter");
    },
  ),
  liveFlow(
    "key-on-window",
    `<div id="sheet" phx-window-keydown="close" phx-key="Escape">Sheet</div>`,
    (person) => person.press("Escape"),
  ),
  liveFlow(
    "blur-outside-form",
    `<label>Title <input name="title" phx-blur="rename" /></label>`,
    async (person) => {
      await person.type("[name=title]", "Kite");
      await person.press("Tab");
    },
  ),
  liveFlow("second-component", CARDS, async (person) => {
    await person.click("#lamp >> text=Like");
    await person.type("#lamp [name=comment]", "Bright");
    await person.click("#lamp >> text=Post");
  }),
  liveFlow("component-with-unlabelled-field", CARDS, async (person) => {
    await person.type("#lamp [name=tag]", "new");
    await person.press("Enter");
  }),
  liveFlow(
    "nested-view",
    `${child("counter")} <button phx-click="done">Done</button>`,
    clicks("text=Bump", "text=Done"),
  ),
  liveFlow("form-in-nested-view", child("north") + child("south"), async (person) => {
    await person.type("#south-message", "Hello");
    await person.click("#south >> text=Send");
    await person.click("#north >> text=Bump");
  }),
  liveFlow(
    "portal",
    `<.portal id="sheet" target="body"><button phx-click="agree" phx-value-to="terms">Agree</button></.portal>`,
    clicks("text=Agree"),
  ),
  liveFlow(
    "form-in-portal",
    `<.portal id="sheet" target="body">
       <form id="note-form" phx-submit="save"><.field label="Note" name="note" /> <button>Send</button></form>
     </.portal>`,
    async (person) => {
      await person.type("#note", "Hello");
      await person.click("text=Send");
    },
  ),
];
