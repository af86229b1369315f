import { expect, test } from "vitest";
import { queryAll } from "../../src/html/query.ts";
import {
  annotate,
  changeField,
  changeUrl,
  insertSteps,
  removeStep,
  swapSteps,
  withoutDisabled,
} from "../../src/recording/editing/edit.ts";
import { intendedElement, retarget, whyNotTarget } from "../../src/recording/editing/retarget.ts";
import { targetFor, treesOf } from "../../src/recording/pages/snapshot.ts";
import { field, ORIGIN, onPage } from "../export/flow.ts";

const form = (method) => `<a href="/help">Help</a><a href="/about">About</a>
  <form method="${method}" action="/products">${field("Name", "name", 'value="Old"')}${field("Price", "price")}
  <input type="hidden" name="new" value="false">${field("New", "new", 'type="checkbox" value="true"')}
  <button>Save</button></form>`;
const saved = { page: "<h1>Lamp</h1><p>Lamps and more</p>" };

const filled = (method = "post") =>
  onPage(form(method)).fill("[name=name]", "Lamp").check("[type=checkbox]").click("button", saved)
    .recording;

const sent = ({ steps }) => String(new URLSearchParams(steps.at(-1).effect.requests[0].params));
const doubts = ({ steps }) => steps.map(({ unproven }) => unproven);
const pick = (recording, index, css) => {
  const trees = treesOf(recording, recording.steps[index].before);
  return targetFor(trees, queryAll(trees.page, css)[0]);
};

test("a changed value is the one that is sent and shown, and the original is untouched", () => {
  const recording = filled();
  const copy = structuredClone(recording);
  const edited = changeField(recording, 1, { ...recording.steps[1], value: "<Kite> $&" });
  expect(sent(edited)).toBe("name=%3CKite%3E+%24%26&price=&new=false&new=true");
  expect(edited.pages[edited.steps[3].effect.after.page]).toContain(
    "<h1>&lt;Kite> $&amp;</h1><p>Lamps and more</p>",
  );
  expect(doubts(edited)).toEqual([undefined, "changed", undefined, undefined]);
  expect(recording).toEqual(copy);
});

test("a changed value reaches the URL of a GET form", () => {
  const recording = filled("get");
  const { effect } = changeField(recording, 1, { ...recording.steps[1], value: "Kite" }).steps[3];
  const url = `${ORIGIN}/products?name=Kite&price=&new=false&new=true`;
  expect([effect.requests[0].url, effect.after.url]).toEqual([url, url]);
});

test("without its step, a field sends what the page held", () => {
  expect(sent(removeStep(filled(), 1))).toBe("name=Old&price=&new=false&new=true");
  const disabled = withoutDisabled(annotate(filled(), 2, { disabled: true }));
  expect(sent(disabled)).toBe("name=Lamp&price=&new=false");
  expect(doubts(disabled)).toEqual([undefined, undefined, "earlier-edit"]);
});

test("removing the last step leaves the others proven, and drops its page", () => {
  const edited = removeStep(filled(), 3);
  expect(doubts(edited)).toEqual([undefined, undefined, undefined]);
  expect(Object.keys(edited.pages)).toHaveLength(1);
});

test("an inserted step's value is sent too", () => {
  const [, price] = onPage(form("post")).fill("[name=price]", "12").recording.steps;
  expect(sent(insertSteps(filled(), 2, [price]))).toBe("name=Lamp&price=12&new=false&new=true");
});

test("two fields may swap, but not a field and its submit", () => {
  expect(doubts(swapSteps(filled(), 1))).toEqual([undefined, undefined, undefined, undefined]);
  expect(doubts(swapSteps(filled(), 2))).toEqual([undefined, undefined, "moved", "moved"]);
});

test("a step that is pointed elsewhere sends what its new element does", () => {
  const recording = filled();
  expect(sent(retarget(recording, 1, pick(recording, 1, "[name=price]")))).toBe(
    "name=Old&price=Lamp&new=false&new=true",
  );
  const clicked = onPage(form("post")).click("a", saved).recording;
  const { effect } = retarget(clicked, 1, pick(clicked, 1, "a + a")).steps[1];
  expect([effect.requests[0].url, effect.after]).toEqual([`${ORIGIN}/about`, undefined]);
});

test("a step is pointed only at an element that can take it", () => {
  const page = `<h1>New</h1><form>${field("Name", "name")}${field("Id", "id", "readonly")}${field("Old", "old", "disabled")}
    ${field("Gift", "gift", "type=checkbox")}<select name=a><option>S<option>M</select><select name=b><option>X</select></form>`;
  const { recording } = onPage(page).fill("[name=name]", "Lamp").select("select", "M").click("h1");
  const { page: tree } = treesOf(recording, recording.steps[1].before);
  const refusal = (index, css) => {
    const step = recording.steps[index];
    return whyNotTarget(step, intendedElement(step, queryAll(tree, css)[0]));
  };
  expect(
    ["h1", "[name=gift]", "[name=id]", "[name=old]", "label"].map((css) => refusal(1, css)),
  ).toEqual([
    "This step needs a text field.",
    "This step needs a text field.",
    "This field is read-only.",
    "This element is disabled.",
    undefined,
  ]);
  expect(refusal(3, "[name=gift]")).toContain("cannot set this field");
  expect(retarget(recording, 1, pick(recording, 1, "h1"))).toBe(recording);
  const { options } = retarget(recording, 2, pick(recording, 2, "[name=b]")).steps[2];
  expect(options).toEqual([{ value: "X", text: "X" }]);
});

test("an edited step that was imported stays marked as imported", () => {
  const recording = filled();
  const step = { ...recording.steps[1], value: "Kite", unproven: "imported" };
  expect(doubts(swapSteps(changeField(recording, 1, step), 0))[0]).toBe("imported");
});

test("a visit takes only a web URL", () => {
  const urls = ["/about", "javascript:alert(1)"].map(
    (text) => changeUrl(filled(), 0, text).steps[0].url,
  );
  expect(urls).toEqual([`${ORIGIN}/about`, `${ORIGIN}/`]);
});
