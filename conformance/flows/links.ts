import { bothFlows, type Flow, liveFlow, staticFlow } from "./flow.ts";

export const links: Flow[] = [
  ...bothFlows("link", `<a href="/to/shop">Shop</a> <a href="/to/help">Help</a>`, (person) =>
    person.click("text=Help"),
  ),
  ...bothFlows(
    "link-text-in-another",
    `<a href="/to/all">Edit all</a> <a href="/to/one">Edit</a>`,
    (person) => person.click("[href='/to/one']"),
  ),
  ...bothFlows(
    "link-with-hidden-twin",
    `<nav hidden><a href="/to/help">Help</a></nav> <footer><a href="/to/help">Help</a></footer>`,
    (person) => person.click("footer a"),
  ),
  ...bothFlows("link-with-badge", `<a href="/to/inbox">Inbox<span>3</span></a>`, (person) =>
    person.click("main a span"),
  ),
  ...bothFlows(
    "link-with-icon-only",
    `<a href="/to/shop">Shop</a>
     <a href="/to/cart" aria-label="Cart"><svg width="20" height="20"><rect width="20" height="20" /></svg></a>`,
    (person) => person.click("rect"),
  ),
  ...bothFlows("link-as-button", `<a role="button" href="/to/next">Next</a>`, (person) =>
    person.click("text=Next"),
  ),
  ...bothFlows(
    "link-with-awkward-text",
    `<a href="/to/odd">Say "hi" \\ it's #&lbrace;1} &amp; café&nbsp;☕</a>`,
    (person) => person.click("main a"),
  ),
  ...bothFlows("link-to-query", `<a href="?page=2">Older</a>`, (person) =>
    person.click("text=Older"),
  ),
  ...bothFlows("link-to-relative-path", `<a href="../to/sibling">Sibling</a>`, (person) =>
    person.click("text=Sibling"),
  ),
  ...bothFlows(
    "link-to-anchor",
    `<a href="#end">Jump</a> <a href="#">Nowhere</a> <a id="end" href="/to/help">Help</a>`,
    async (person) => {
      await person.click("text=Jump");
      await person.click("text=Nowhere");
      await person.click("text=Help");
    },
  ),
  ...bothFlows(
    "link-with-method",
    `<.link href="/to/bin" method="delete" data-confirm="Sure?">Discard</.link>`,
    (person) => person.click("text=Discard"),
  ),
  staticFlow(
    "link-refused",
    `<.link href="/to/bin" method="delete" data-confirm="Sure?">Discard</.link>
     <a href="/to/help">Help</a>`,
    async (person) => {
      await person.clickAndRefuse("text=Discard");
      await person.click("text=Help");
    },
  ),
  staticFlow(
    "link-to-another-host",
    // The same server under its other name is another host to the browser.
    `<a href={"http://127.0.0.1:#{@conn.port}/to/partner"}>Partner</a>`,
    (person) => person.click("text=Partner"),
    { mayWarn: "A test cannot leave its app" },
  ),
  staticFlow("link-to-download", `<a href="/download">Export</a>`, (person) =>
    person.click("text=Export"),
  ),
  liveFlow(
    "link-to-download",
    `<a href="/download">Export</a> <button phx-click="archive">Archive</button>`,
    async (person) => {
      await person.click("text=Export");
      await person.click("text=Archive");
    },
  ),
  liveFlow(
    "icon-in-row-of-inputs",
    `<div :for={{name, row} <- [{"Kite", "a"}, {"Kite string", "b"}]} class="line">
      <input type="text" value={name} />
      <button phx-click={JS.push("pin", value: %{row: row})}><span class="hero-star">&nbsp;</span></button>
      <button phx-click={JS.push("archive", value: %{row: row})}><span class="hero-trash">&nbsp;</span></button>
    </div>`,
    (person) => person.click(".line + .line .hero-trash"),
  ),
  staticFlow("link-then-back", `<a href="/to/shop">Shop</a>`, async (person) => {
    await person.click("text=Shop");
    await person.goBack();
    await person.click("text=Register");
  }),
  staticFlow(
    "cell-with-navigate",
    `<table><tr><td phx-click={JS.navigate("/to/kite")}>Kite</td></tr></table>`,
    (person) => person.click("td"),
  ),
  liveFlow("link-in-root-layout", "<p>Hello</p>", (person) => person.click("text=Register")),
  liveFlow("navigate", `<.link navigate="/items">Items</.link>`, async (person) => {
    await person.click("text=Items");
    await person.click("text=Sort");
  }),
  liveFlow(
    "patch",
    `<.link patch={"/live/#{@page}?tab=news"}>News</.link>
     <button :if={@params["tab"]} phx-click="read">Read</button>`,
    async (person) => {
      await person.click("text=News");
      await person.click("text=Read");
    },
  ),
  liveFlow("patch-to-query", `<.link patch="?tab=news">News</.link>`, (person) =>
    person.click("text=News"),
  ),
  liveFlow("reload", `<button phx-click="ping">Ping</button>`, async (person) => {
    await person.reload();
    await person.click("text=Ping");
  }),
];
