import { expect, test } from "vitest";
import { failure, site, visitor } from "./drivers.ts";

const visit = visitor("browser");

test("hovers, drags, double-clicks and holds modifiers, which takes a browser", async () => {
  const { url } = await site({
    "/": `<style>nav button { display: none } nav:hover button { display: inline }</style>
      <body onkeydown="if (event.ctrlKey && event.key === '+') out.append('zoom ')">
      <nav>Menu <button ondblclick="out.append(event.shiftKey ? 'all ' : 'one ')">Pick</button></nav>
      <p id="card" draggable="true">Card</p>
      <p id="bin" ondragenter="setTimeout(() => { ready = true }, 150)" ondragover="return !window.ready"
        ondrop="out.append('dropped ')">A bin that opens slowly</p> <p id="out"></p>`,
  });
  await visit(url)
    .hover("nav")
    .clickButton("Pick", { double: true, modifiers: ["Shift"] })
    .drag("#card", "#bin")
    .press("body", "Control++")
    .assertHas("#out", { text: "all dropped zoom", exact: true });

  const plain = () => visitor("http")(url);
  for (const chain of [plain().hover("nav"), plain().click("nav", { double: true })].map(failure))
    expect(await chain).toContain('Use { driver: "browser" }');
  expect(await failure(plain().click("nav", { modifiers: ["Ctrl"] }))).toContain("Alt, Control");
});

test("runs scripts, answers prompts and waits for late content", async () => {
  const { url } = await site({
    "/": `<button onclick="const name = prompt('Who?'); setTimeout(() => out.append(name), 300)">Ask</button>
      <p id="out"></p> <a href="/" hidden>Secret</a>`,
  });
  const session = await visit(url, { wait: 20_000 })
    .clickButton("Ask", { answer: "Ada" })
    .assertHas("#out", { text: "Ada" });
  await session.close();
  expect(await failure(session.reload())).toContain("The session is closed.");

  expect(await failure(visit(url, { wait: 0 }).clickLink("Secret"))).toContain("is not visible");
  expect(await failure(visitor("http")(url).clickButton("Ask"))).toContain("without JavaScript");
});
