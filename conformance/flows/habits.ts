import { bothFlows, type Flow, formFlows, liveFlow, liveForm, staticFlow } from "./flow.ts";

// People hesitate, go back and do things twice, and the browser has rules of its own.

const NAME = `<.field label="Name" name="name" value="" />`;
const CITY = `<.field label="City" name="city" value="" />`;

export const habits: Flow[] = [
  ...formFlows("second-thoughts", NAME + CITY, async (person) => {
    await person.type("#name", "Ada");
    await person.type("#city", "Oslo");
    await person.type("#name", " Grace  H ");
  }),
  ...formFlows(
    "tick-then-untick",
    `${NAME} <label><input type="checkbox" name="news" value="yes" /> News</label>`,
    async (person) => {
      await person.click("text=News");
      await person.click("text=News");
    },
  ),
  ...formFlows(
    "stopped-by-required",
    `<label>Name <input name="name" required /></label>`,
    async (person) => {
      await person.click("text=Save");
      await person.type("[name=name]", "Ada");
    },
  ),
  ...formFlows("reset", `${NAME} ${CITY} <button type="reset">Clear</button>`, async (person) => {
    await person.type("#name", "Ada");
    await person.click("text=Clear");
    await person.type("#city", "Oslo");
  }),
  ...formFlows(
    "typed-values-of-other-kinds",
    `<label>Age <input type="number" name="age" /></label>
     <label>Level <input type="range" name="level" min="0" max="10" value="5" /></label>
     <label>Short <input name="short" maxlength="2" /></label>
     <label>Email <input type="email" name="contact" /></label>`,
    async (person) => {
      await person.type("[name=age]", "36");
      await person.press("Tab");
      await person.press("End");
      await person.type("[name=short]", "Oslo");
      await person.type("[name=contact]", "ada@example.com ");
    },
  ),
  ...formFlows(
    "options-with-one-text",
    `<label for="town">Town</label>
     <select id="town" name="town">
       <optgroup label="Texas"><option value="tx">Paris</option></optgroup>
       <optgroup label="France"><option value="fr">Paris</option></optgroup>
     </select>`,
    (person) => person.select("#town", "Paris"),
  ),
  ...formFlows(
    "radio-groups-with-one-label",
    `<fieldset :for={meal <- ~w(lunch dinner)}>
       <legend>{meal}</legend>
       <label :for={answer <- ~w(Yes No)}><input type="radio" name={meal} value={answer} /> {answer}</label>
     </fieldset>`,
    (person) => person.click("[name=dinner][value=No]"),
  ),
  ...formFlows(
    "editable-area",
    `<div id="editor" contenteditable oninput="this.nextElementSibling.value = this.textContent">Old</div>
     <input type="hidden" name="body" value="Old" />`,
    (person) => person.type("#editor", "New"),
  ),
  ...bothFlows(
    "link-in-details",
    `<details><summary>More</summary><a href="/to/help">Help</a></details>`,
    async (person) => {
      await person.click("summary");
      await person.click("text=Help");
    },
  ),
  ...bothFlows(
    "link-made-by-script",
    `<button onclick="this.outerHTML = '<a href=/to/help>Help</a>'">More</button>`,
    async (person) => {
      await person.click("text=More");
      await person.click("text=Help");
    },
  ),
  staticFlow(
    "select-that-submits",
    `<form action="/to/sorted">
       <label for="by">Order</label>
       <select id="by" name="by" onchange="this.form.submit()"><option value="n">Name</option><option value="d">Date</option></select>
     </form>`,
    (person) => person.select("#by", "Date"),
  ),
  staticFlow("guarded-page", `<a href="/users/settings">Account</a>`, (person) =>
    person.click("text=Account"),
  ),
  staticFlow(
    "link-in-frame",
    `<iframe src="/to/inner"></iframe> <a href="/to/help">Help</a>`,
    async (person) => {
      await person.click("iframe >> internal:control=enter-frame >> text=Register");
      await person.click("text=Help");
    },
    { mayWarn: "A test loads no frames" },
  ),
  liveFlow("send-twice", liveForm(`${NAME} ${CITY} <button>Send</button>`), async (person) => {
    await person.type("#name", "Ada");
    await person.click("text=Send");
    await person.type("#city", "Oslo");
    await person.click("text=Send");
  }),
  liveFlow(
    "click-amid-typing",
    liveForm(`${NAME} <button type="button" phx-click="hint">Hint</button> <button>Send</button>`),
    async (person) => {
      await person.type("#name", "Ada");
      await person.click("text=Hint");
      await person.click("text=Send");
    },
  ),
  liveFlow(
    "back-over-patch",
    `<.link patch={"/live/#{@page}?tab=news"}>News</.link> <button phx-click="ping">Ping</button>`,
    async (person) => {
      await person.click("text=News");
      await person.goBack();
      await person.click("text=Ping");
    },
  ),
];
