import { type Flow, formFlows, SECRETS } from "./flow.ts";

const NAME = `<.field label="Name" name="user[name]" value="" />`;
const typeName: Flow["act"] = (person) => person.type("[name='user[name]']", "Ada");

export const fields: Flow[] = [
  ...formFlows(
    "ordinary-fields",
    `${NAME}
     <label for="bio">Bio</label> <textarea id="bio" name="user[bio]"></textarea>
     <label for="role">Role</label>
     <select id="role" name="user[role]"><option value="g">Guest</option><option value="o">Owner</option></select>
     <input type="hidden" name="user[news]" value="false" />
     <label><input type="checkbox" name="user[news]" value="true" /> News</label>
     <label><input type="radio" name="user[plan]" value="free" checked /> Free</label>
     <label><input type="radio" name="user[plan]" value="paid" /> Paid</label>`,
    async (person) => {
      await typeName(person);
      await person.type("#bio", "One\nTwo");
      await person.select("#role", "Owner");
      await person.click("text=News");
      await person.click("[value=paid]");
    },
  ),
  ...formFlows("awkward-value", NAME, (person) =>
    person.type("#user_name", `"a" 'b' \`c\` \\n #{d} é & = +`),
  ),
  ...formFlows("cleared-field", `<.field label="Name" name="name" value="Ada" />`, (person) =>
    person.type("#name", ""),
  ),
  ...formFlows(
    "secret-field",
    `<.field label="API key" name="api_key" type="password" value="" />`,
    (person) => person.type("#api_key", SECRETS.PIPEWRIGHT_API_KEY),
  ),
  ...formFlows("unlabelled-field", `<input name="user[name]" placeholder="Name" />`, typeName),
  ...formFlows(
    "labelled-and-unlabelled",
    `${NAME} <input name="user[city]" aria-label="City" />`,
    async (person) => {
      await typeName(person);
      await person.type("[aria-label=City]", "Oslo");
    },
  ),
  ...formFlows(
    "awkward-labels",
    `<label for="first">First<abbr>*</abbr></label> <input id="first" name="first" />
     <label for="last">
       Last&nbsp;name
       <span>*</span>
     </label>
     <input id="last" name="last" />
     <label><select name="size"><option value="s">Small</option><option value="l">Large</option></select> Size</label>`,
    async (person) => {
      await person.type("#first", "Ada");
      await person.type("#last", "King");
      await person.select("select", "Large");
    },
  ),
  ...formFlows(
    "repeated-label",
    `<fieldset :for={row <- 0..1}><.field label="Item" name={"order[lines][#{row}][item]"} value="" /></fieldset>`,
    (person) => person.type("#order_lines_1_item", "Kite"),
  ),
  ...formFlows(
    "two-labels-for-one-field",
    `<label for="code">Town</label> <input id="code" name="town" /> <label for="code">Town</label>`,
    (person) => person.type("#code", "Oslo"),
  ),
  ...formFlows(
    "field-with-framework-attribute",
    `<label>Name <input name="user[name]" x-on:input="dirty = true" /></label>`,
    typeName,
  ),
  ...formFlows(
    "field-with-newline-in-attribute",
    `<label>Name <input name="user[name]" title={"Your\\nname"} /></label>`,
    typeName,
  ),
  ...formFlows(
    "untouched-textarea",
    `${NAME} <textarea name="bio">{"a  b\\nc"}</textarea>`,
    typeName,
  ),
  ...formFlows(
    "untouched-without-value",
    `${NAME} <.field label="City" name="city" /> <.field label="Colour" name="colour" type="color" value="#ff0000" />
     <label><input type="checkbox" name="agreed" checked /> Agreed</label>`,
    typeName,
  ),
  ...formFlows(
    "disabled-fieldset",
    `${NAME} <fieldset disabled><.field label="Plan" name="plan" value="free" /></fieldset>`,
    typeName,
  ),
  ...formFlows(
    "disabled-hidden-input",
    `${NAME} <input type="hidden" name="admin" value="false" disabled />
     <label><input type="checkbox" name="admin" value="true" disabled /> Admin</label>`,
    typeName,
  ),
  ...formFlows(
    "hidden-input-set-by-script",
    `<input type="hidden" name="stars" value="0" />
     <button type="button" onclick="this.form.stars.value = 5">Five stars</button>`,
    (person) => person.click("text=Five stars"),
  ),
  ...formFlows(
    "untick-with-hidden-partner",
    `<input type="hidden" name="news" value="false" />
     <label><input type="checkbox" name="news" value="true" checked /> News</label>`,
    (person) => person.click("text=News"),
  ),
  ...formFlows(
    "untick-alone",
    `${NAME} <label><input type="checkbox" name="news" value="yes" checked /> News</label>`,
    (person) => person.click("text=News"),
  ),
  ...formFlows(
    "untick-in-group",
    `<label :for={day <- ~w(Monday Friday)}><input type="checkbox" name="days[]" value={day} checked /> {day}</label>`,
    (person) => person.click("[value=Monday]"),
  ),
  ...formFlows(
    "tick-in-group",
    `<label :for={day <- ~w(Monday Tuesday Friday)}><input type="checkbox" name="days[]" value={day} /> {day}</label>`,
    async (person) => {
      await person.click("[value=Monday]");
      await person.click("[value=Friday]");
    },
  ),
  ...formFlows(
    "option-without-value",
    `<label for="size">Size</label> <select id="size" name="size"><option>Small</option><option>Large</option></select>`,
    (person) => person.select("#size", "Large"),
  ),
  ...formFlows(
    "untouched-option-without-value",
    `${NAME} <select name="size"><option>Small</option></select>`,
    typeName,
  ),
  ...formFlows(
    "multiple-select",
    `<label for="tags">Tags</label>
     <select id="tags" name="tags[]" multiple>
       <option value="r" selected>Red</option><option value="g">Green</option><option value="b">Blue</option>
     </select>`,
    async (person) => {
      await person.click("[value=g]");
      await person.click("[value=b]", ["ControlOrMeta"]);
    },
  ),
];
