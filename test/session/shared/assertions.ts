import { expect, test } from "vitest";
import { failure, site } from "../drivers.ts";

const PAGE = `<!doctype html><title>Crew</title>
  <ul><li class="user admin" data-id="1">Aragorn <b>II</b></li><li class="user">Arwen</li><li class="user">Gimli</li></ul>
  <a href="/edit">Edit</a> <a href="/all">Edit all</a> <a href="/1">Show</a> <a href="/2">Show</a>
  <button>Save</button> <label for="gone">Nickname</label> <script>"unseen"</script>`;

export function assertions(visit) {
  const open = async () =>
    visit(`${(await site({ "/crew/7": PAGE, "/edit": "" })).url}/crew/7?a=1&b=2`, { wait: 0 });

  test("an assertion passes exactly when its refutation fails", async () => {
    const session = await open();
    const cases = [
      [true, "Has", "title", { text: "Crew" }],
      [true, "Has", ".user", { text: "Ar", count: 2 }],
      [false, "Has", ".user", { text: "Aragorn", exact: true }],
      [true, "Has", ".user", { text: /^Aragorn II$/g }],
      [true, "Has", ".user", { at: 2, text: "Arwen" }],
      [false, "Has", ".user", { at: 1, text: "Arwen" }],
      [true, "Has", ".user", { min: 3, max: 3 }],
      [false, "Has", ".user", { max: 2 }],
      [true, "Has", "table", { count: 0 }],
      [true, "Has", "li", { attributes: { class: "admin user", "data-id": /\d/, id: false } }],
      [false, "Has", "li", { attributes: { class: "adm" } }],
      [true, "Text", "II Arwen"],
      [false, "Text", "unseen"],
      [true, "Path", "/crew/*", { query: { b: 2, a: 1 } }],
      [false, "Path", "/crew/*", { query: { a: 1 } }],
      [false, "Path", "/*"],
    ] as const;
    for (const [holds, noun, ...args] of cases) {
      await session[`${holds ? "assert" : "refute"}${noun}`](...args);
      await failure(session[`${holds ? "refute" : "assert"}${noun}`](...args));
    }
  });

  test("reads the page", async () => {
    const session = await open();
    expect(session.path()).toBe("/crew/7");
    expect(session.html()).toContain("<!DOCTYPE html><html><head><title>Crew</title>");
    expect(session.query(".admin").toHtml()).toBe(
      '<li class="user admin" data-id="1">Aragorn <b>II</b></li>',
    );
    await session.within("ul", (list) => expect(list.text()).toBe("Aragorn II Arwen Gimli"));
  });

  test("prefers an exact match, and refuses two equal ones", async () => {
    const session = await open();
    expect(await failure(session.clickLink("Show"))).toBe(
      'clickLink("Show") failed on /crew/7: 2 links match "Show" equally well:\n' +
        '  <a href="/1"> "Show"\n  <a href="/2"> "Show"\n' +
        "Narrow it down with within(), or with { selector, text }.",
    );
    await session.clickLink("Edit").assertPath("/edit");
  });

  test("a failure gives the near misses and what to try", async () => {
    const session = await open();
    expect(await failure(session.clickLink("edit al"))).toContain(
      'The nearest are:\n  <a href="/all"> "Edit all"',
    );
    expect(await failure(session.clickLink("Save"))).toContain("use clickButton()");
    expect(await failure(session.clickLink("#edit"))).toContain('pass { selector: "#edit" }');
    expect(await failure(session.assertHas("li", { text: "Gimly" }))).toContain(
      'alone matches:\n  <li class="user"> "Gimli"',
    );
    expect(await failure(session.assertHas("li", { txet: "x" }))).toContain(
      'Unknown option "txet"',
    );
    expect(await failure(session.refuteHas("li["))).toContain("Invalid selector");
    const unlabelled = await failure(session.fillIn("Nickname", "hunter2"));
    expect(unlabelled).toContain('no field has the id "gone"');
    expect(unlabelled).not.toContain("hunter2");
  });
}
