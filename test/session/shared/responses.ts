import { createServer } from "node:http";
import { expect, test } from "vitest";
import { listen } from "../../support/listen.ts";
import { demo, failure, respond, site } from "../drivers.ts";

const FORM = '<form method="post" action="/go"><button name="a" value="1">Go</button></form>';
const JSON_TYPE = { "content-type": "application/json" };

export function responses(visit) {
  test("going back finds the fields as they were left", async () => {
    const { url } = await site({
      "/": '<label>Name <input></label><a href="/next">Next</a>',
      "/next": "Next",
    });
    await visit(url)
      .fillIn("Name", "Ada")
      .clickLink("Next")
      .goBack()
      .assertHas("input", { value: "Ada" })
      .reload()
      .assertHas("input", { value: "" });
  });

  test("takes a URL, long headers, and a name and a password in the address", async () => {
    const { url } = await site({
      "/": respond(200, { "content-type": "text/html", "x-long": "x".repeat(20_000) }, "Home"),
      "/who": (request) => `<p>${request.headers.authorization}</p>`,
    });
    await visit(url.replace("//", "//ada:p%40ss@"))
      .visit(new URL("/who", url))
      .assertText(`Basic ${btoa("ada:p@ss")}`);
  });

  test("follows each kind of redirect as a browser does", async () => {
    let status: number;
    const { url, requests } = await site({
      "/": FORM,
      "/go": (request, response) => respond(status, { location: "end" })(request, response),
      "/end": FORM,
    });
    const session = await visit(url);
    for (status of [301, 302, 303, 307, 308]) {
      await session.clickButton("Go").assertPath("/end").assertRedirect("/end", { status });
      const kept = status > 303;
      expect(requests.at(-1)).toEqual({
        method: kept ? "POST" : "GET",
        url: "/end",
        body: kept ? "a=1" : "",
      });
    }
  });

  test("stops at a redirect when asked, and keeps its cookie", async () => {
    const { url, requests } = await site({
      "/": FORM,
      "/go": respond(302, { location: "/end?a=1", "set-cookie": "seen=yes" }),
      "/end": (request) => `Cookie: ${request.headers.cookie}`,
    });
    const session = await visit(url, { followRedirects: false })
      .refuteRedirect()
      .clickButton("Go")
      .assertStatus(302)
      .assertRedirect("/end?a=1")
      .refuteRedirect("/other");
    expect(requests).toHaveLength(2);
    await session.followRedirect().assertText("Cookie: seen=yes");
  });

  test("sends direct requests with the cookies and the CSRF token", async () => {
    const app = await demo();
    await visit(`${app.url}/products/new`)
      .request("GET", "/dev/mailbox/json", { background: true })
      .assertJson({ data: [] })
      .assertHas("#product-form")
      .request("POST", "/products", { form: { product: { name: "Direct", materials: ["oak"] } } })
      .assertHas("h1", { text: "Direct" })
      .request("GET", "/products", { form: { q: "Direct" } })
      .assertHas("#products tr", { count: 1 });
    expect(app.requests[2].params).toEqual([
      ["product[name]", "Direct"],
      ["product[materials][]", "oak"],
    ]);
  });

  test("asserts on status, headers, content type and JSON", async () => {
    const { url } = await site({
      "/": respond(404),
      "/api": (request, response, body) =>
        respond(
          201,
          { ...JSON_TYPE, "x-id": "7" },
          `{"got":${body},"tags":["a","b"]}`,
        )(request, response),
    });
    const session = await visit(url)
      .assertStatus(404)
      .assertPath("/")
      .request("put", "/api", { json: { name: "<b>Ada</b>" } })
      .assertStatus(201)
      .refuteStatus(200)
      .assertHeader("X-Id", "7")
      .refuteHeader("x-other")
      .assertContentType("json")
      .refuteContentType("text/html")
      .assertJson({ got: { name: /Ada/ } })
      .refuteJson({ got: { name: /Ada/ } }, { exact: true })
      .refuteJson({ tags: ["a"] })
      .refuteHas("b");
    expect(session.json()).toEqual({ got: { name: "<b>Ada</b>" }, tags: ["a", "b"] });
    expect(await failure(session.assertJson({ tags: ["a", "c"] }))).toContain(
      '$.tags.1 is "b", not "c"',
    );
    expect(await failure(session.assertStatus(200))).toContain(
      "Expected the status 200, but it is 201.",
    );
  });

  test("stays on the page for a download or an empty response", async () => {
    const { url } = await site({
      "/": '<a href="/file">Export</a> <a href="/none">Ping</a>',
      "/file": respond(
        200,
        { "content-type": "text/csv", "content-disposition": "attachment" },
        "a,b",
      ),
      "/none": respond(204),
    });
    const session = await visit(url).clickLink("Export").assertContentType("csv").assertPath("/");
    expect(session.body()).toBe("a,b");
    await session.clickLink("Ping").assertStatus(204).assertPath("/");
  });

  test("sends the session's headers to its own origin only", async () => {
    const echo = (request) => `Key: ${request.headers["x-key"]}. <a href="/away">Away</a>`;
    const other = await site({ "/": echo });
    const { url } = await site({ "/": echo, "/away": respond(302, { location: other.url }) });
    await visit(url, { headers: { "X-Key": "k" } })
      .assertText("Key: k.")
      .clickLink("Away")
      .assertText("Key: undefined.");
  });

  test("explains a dead server, a redirect loop, a hang and an endless body", async () => {
    const dead = await listen(createServer());
    await dead.close();
    expect(await failure(visit(dead.url))).toContain("Is the server running?");

    const { url } = await site({
      "/loop": respond(302, { location: "/loop" }),
      "/hang": () => {},
      "/endless": (_request, response) => void response.write("<p>".repeat(1000)),
    });
    expect(await failure(visit(`${url}/loop`))).toContain("redirect loop");
    expect(await failure(visit(`${url}/hang`, { timeout: 1000 }))).toContain("within 1000 ms");
    expect(await failure(visit(`${url}/endless`, { timeout: 1000 }))).toContain("within 1000 ms");
  });
}
