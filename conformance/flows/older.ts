import { type Flow, staticFlow } from "./flow.ts";

// Markup on which the libraries that use Floki have rules of their own.

const NAME = `<.field label="Name" name="user[name]" value="" />`;
const form = (attributes: string, content: string) =>
  `<.form for={%{}} ${attributes}>${content}</.form>`;
const OTHER_FORM = form(`action="/to/other"`, `<input name="q" /> <button>Find</button>`);

const typeAndClick =
  (field: string, button: string): Flow["act"] =>
  async (person) => {
    await person.type(field, "Ada");
    await person.click(button);
  };

export const older: Flow[] = [
  staticFlow(
    "link-with-test-selector",
    `<a :for={size <- ~w(small large)} href={"/to/#{size}"} test-selector="size" test-value={size}>Pick</a>`,
    (person) => person.click("[test-value=large]"),
  ),
  staticFlow(
    "method-link-with-test-selector",
    `<.link href="/to/bin" method="delete" test-selector="discard">Discard</.link>`,
    (person) => person.click("text=Discard"),
  ),
  staticFlow(
    "button-with-method",
    `<button data-method="post" data-to="/to/vote" data-csrf={Plug.CSRFProtection.get_csrf_token()}>Vote</button>`,
    (person) => person.click("text=Vote"),
  ),
  staticFlow(
    "link-after-template",
    `<template><a href="/to/draft">Edit</a></template> <a id="edit" href="/to/one">Edit</a>`,
    (person) => person.click("#edit"),
  ),
  staticFlow(
    "link-in-several-elements",
    `<a href="/to/all"><b>Edit</b> <b>all</b></a> <table><tr><td><a href="/to/one">main</a></td></tr></table>`,
    (person) => person.click("text=Edit all"),
  ),
  staticFlow(
    "form-with-test-selector",
    form(
      `action="/to/town" test-selector="town"`,
      `<input name="town" /> <textarea name="note">R &amp; D</textarea> <button>Send</button>`,
    ) + OTHER_FORM,
    typeAndClick("[name=town]", "text=Send"),
  ),
  staticFlow(
    "second-form-of-entity",
    form(`action="/to/first"`, `<.field id="user_city" label="City" name="user[city]" />`) +
      form(`action="/to/second" test-selector="second"`, `${NAME} <button>Send</button>`),
    typeAndClick("#user_name", "text=Send"),
  ),
  staticFlow(
    "form-with-typed-button",
    form(
      `action="/to/quiz"`,
      `<input name="answer" /> <button type="submit" name="step" value="finish">Finish quiz</button>`,
    ) + OTHER_FORM,
    typeAndClick("[name=answer]", "text=Finish quiz"),
  ),
  staticFlow(
    "form-with-patch",
    form(`action="/to/profile" method="patch"`, `${NAME} <button>Send</button>`),
    typeAndClick("#user_name", "text=Send"),
  ),
  staticFlow(
    "form-with-option-groups",
    form(
      `action="/to/profile"`,
      `${NAME} <select id="user_land" name="user[land]"><optgroup label="North"><option value="no">Norway</option></optgroup></select>
       <input type="radio" id="user_plan" name="user[plan]" value="free" /> <button>Send</button>`,
    ),
    typeAndClick("#user_name", "text=Send"),
  ),
];
