import { type Flow, liveFlow, liveForm, staticFlow, staticForm } from "./flow.ts";

const NAME = `<.field label="Name" name="name" value="" />`;

const typeAndClick =
  (button: string): Flow["act"] =>
  async (person) => {
    await person.type("[name=name]", "Ada");
    await person.click(button);
  };

const typeAndEnter: Flow["act"] = async (person) => {
  await person.type("[name=name]", "Ada");
  await person.press("Enter");
};

function inBothForms(name: string, content: string, act: Flow["act"], after = ""): Flow[] {
  return [
    staticFlow(name, staticForm(content) + after, act),
    liveFlow(name, liveForm(content) + after, act),
  ];
}

const DRAFT_OR_PUBLISH = `${NAME}
  <button name="draft" value="1">Keep draft</button> <button name="publish" value="1">Publish</button>`;

function twoForms(open: (name: string) => string): string {
  const form = (name: string) =>
    `${open(name)}<.field label="${name}" name="${name}" value="" /><button>Send ${name}</button></.form>`;
  return form("town") + form("pet");
}

const fillBothSendFirst: Flow["act"] = async (person) => {
  await person.type("#town", "Oslo");
  await person.type("#pet", "Cat");
  await person.click("text=Send town");
};

export const forms: Flow[] = [
  ...inBothForms("enter", DRAFT_OR_PUBLISH, typeAndEnter),
  ...inBothForms("enter-without-button", NAME, typeAndEnter),
  ...inBothForms("second-button", DRAFT_OR_PUBLISH, typeAndClick("text=Publish")),
  ...inBothForms(
    "submit-input",
    `${NAME} <input type="submit" name="commit" value="Send" />`,
    typeAndClick("[type=submit]"),
  ),
  ...inBothForms(
    "button-with-role",
    `${NAME} <button role="button">Send</button>`,
    typeAndClick("text=Send"),
  ),
  ...inBothForms(
    "button-with-framework-attribute",
    `${NAME} <button x-on:click="busy = true">Send</button>`,
    typeAndClick("text=Send"),
  ),
  ...inBothForms(
    "button-that-does-nothing",
    `${NAME} <button type="button">Hint</button> <button>Send</button>`,
    async (person) => {
      await person.click("text=Hint");
      await typeAndClick("text=Send")(person);
    },
  ),
  ...inBothForms(
    "button-outside-form",
    NAME,
    typeAndClick("text=Send"),
    `<button form="profile-form">Send</button>`,
  ),
  ...inBothForms(
    "field-outside-form",
    "<button>Send</button>",
    typeAndClick("text=Send"),
    `<.field label="Name" name="name" form="profile-form" />`,
  ),
  staticFlow(
    "formaction",
    staticForm(`${NAME} <button>Send</button> <button formaction="/to/preview">Preview</button>`),
    typeAndClick("text=Preview"),
  ),
  staticFlow("search", `<form action="/to/results">${NAME}</form>`, typeAndEnter),
  staticFlow(
    "form-without-action",
    `<form>${NAME} <button>Filter</button></form>`,
    typeAndClick("text=Filter"),
  ),
  staticFlow(
    "two-forms",
    twoForms((name) => `<.form for={%{}} id="${name}-form" action="/to/${name}">`),
    fillBothSendFirst,
  ),
  liveFlow(
    "two-forms",
    twoForms((name) => `<.form for={%{}} id="${name}-form" phx-submit="${name}">`),
    fillBothSendFirst,
  ),
  liveFlow(
    "twin-forms",
    twoForms(() => `<.form for={%{}} phx-submit="save">`),
    async (person) => {
      await person.type("#pet", "Cat");
      await person.click("text=Send pet");
    },
  ),
  liveFlow(
    "form-with-framework-attribute",
    `<form phx-submit="save" x-on:submit="busy = true">${NAME} <button>Send</button></form>`,
    typeAndClick("text=Send"),
  ),
  liveFlow("form-with-action-only", staticForm(DRAFT_OR_PUBLISH), typeAndClick("text=Publish")),
  liveFlow(
    "submit-button-with-click",
    liveForm(`${NAME} <button phx-click="track">Send</button>`),
    typeAndClick("text=Send"),
  ),
  liveFlow(
    "trigger-action",
    `<.form for={%{}} id="pay-form" action="/to/pay" phx-change="validate" phx-submit="trigger" phx-trigger-action={@trigger}>
       <.field label="Name" name="name" value={@sent["name"]} /> <button>Pay</button>
     </.form>`,
    typeAndClick("text=Pay"),
  ),
  liveFlow(
    "trigger-action-not-rendered-back",
    `<.form for={%{}} id="pay-form" action="/to/pay" phx-submit="trigger" phx-trigger-action={@trigger}>
       <.field label="Name" name="name" /> <button>Pay</button>
     </.form>`,
    typeAndClick("text=Pay"),
  ),
  liveFlow(
    "debounced-change",
    `<form id="filter-form" phx-change="filter"><.field label="Name" name="name" value={@sent["name"]} phx-debounce="300" /></form>
     <p :if={@last}>Showing {@sent["name"]}</p>`,
    async (person) => {
      await person.type("#name", "Ada");
      await person.see("Showing Ada");
    },
  ),
  liveFlow(
    "change-on-field",
    liveForm(
      `<.field label="Name" name="name" value={@sent["name"]} phx-change="check" /> <button>Send</button>`,
    ),
    typeAndClick("text=Send"),
  ),
  liveFlow(
    "change-reveals-field",
    `<form id="address-form" phx-change="validate" phx-submit="save">
       <label for="land">Land</label>
       <select id="land" name="land">{Phoenix.HTML.Form.options_for_select(~w(Norway Canada), @sent["land"])}</select>
       <.field :if={@sent["land"] == "Canada"} label="Province" name="name" value={@sent["name"]} />
       <button>Send</button>
     </form>`,
    async (person) => {
      await person.select("#land", "Canada");
      await typeAndClick("text=Send")(person);
    },
  ),
  staticFlow(
    "upload",
    `<.form for={%{}} action="/to/album" multipart><.field label="Photo" name="photo" type="file" /> <button>Send</button></.form>`,
    async (person) => {
      await person.upload("#photo", "kite.txt");
      await person.click("text=Send");
    },
  ),
  liveFlow(
    "upload",
    `<form id="album-form" phx-change="validate" phx-submit="save">
       <label for={@uploads.photos.ref}>Photo</label> <.live_file_input upload={@uploads.photos} />
       <p :for={entry <- @uploads.photos.entries}>{entry.client_name}</p>
       <button>Send</button>
     </form>`,
    async (person) => {
      await person.upload("[type=file]", "kite.txt");
      await person.click("text=Send");
    },
  ),
];
