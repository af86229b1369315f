import { expect, test } from "vitest";
import { failure, site, visitor } from "./drivers.ts";

const visit = visitor("browser");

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
