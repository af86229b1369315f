import { bothFlows, type Flow } from "./flow.ts";

// One assertion of each kind that a person can pick, on a page that a link has changed.

const MARKUP = `<.link href="?seen=yes">Mark</.link>
<p :if={!@params["seen"]} id="hint">Nothing is marked</p>
<p :if={!@params["seen"]}>Try it</p>
<section :if={@params["seen"]}>
  <h2>Marked <b>twice</b></h2>
  <p class="owner" data-state="on call">Tom &amp; "Jerry"</p>
  <ul id="tags"><li :for={tag <- ~w(Red Green Blue)}>{tag}</li></ul>
  <input name="title" value="Kite" /> <input name="blank" />
  <textarea name="notes">Long tail</textarea>
  <select name="size"><option value="s">Small</option><option value="l" selected>Large</option></select>
  <select name="tone"><option value="w">Warm</option><option value="c">Cold</option></select>
  <input type="checkbox" name="news" checked /> <input type="checkbox" name="ads" />
</section>`;

const CHECKS: Record<string, Flow["checks"]> = {
  elements: [
    { kind: "present", at: "#tags" },
    { kind: "present", at: ".owner" },
    { kind: "absent", at: "#hint" },
    { kind: "absent", at: "#hint + p" },
    { kind: "text", at: "h2", expected: "Marked twice" },
    { kind: "text", at: ".owner", expected: 'Tom & "Jerry"' },
    { kind: "count", at: "li", expected: "3" },
    { kind: "attribute", at: ".owner", attribute: "data-state", expected: "on call" },
  ],
  fields: [
    { kind: "value", at: "[name=title]", expected: "Kite" },
    { kind: "value", at: "[name=blank]", expected: "" },
    { kind: "value", at: "textarea", expected: "Long tail" },
    { kind: "value", at: "[name=size]", expected: "l" },
    { kind: "value", at: "[name=tone]", expected: "w" },
    { kind: "checked", at: "[name=news]", expected: "true" },
    { kind: "checked", at: "[name=ads]", expected: "false" },
  ],
};

export const picked: Flow[] = Object.entries(CHECKS).flatMap(([name, checks]) =>
  bothFlows(`picked-${name}`, MARKUP, (person) => person.click("main a"), { checks }),
);
