import { type Flow, liveFlow, liveForm } from "./flow.ts";

// What LiveView apps commonly build from several bindings.

const NAME = `<.field label="Name" name="name" value={@sent["name"]} />`;

export const widgets: Flow[] = [
  liveFlow(
    "added-row",
    `<form id="list-form" phx-change="edit" phx-submit="save">
       <div :for={{_, row} <- Enum.with_index(@sent["sort"] || [])}>
         <input type="hidden" name="sort[]" value={row} />
         <.field label="Item" name={"lines[#{row}][item]"} value={@sent["lines"]["#{row}"]["item"]} />
       </div>
       <button type="button" name="sort[]" value="new" phx-click={JS.dispatch("change")}>Add line</button>
       <button>Send</button>
     </form>`,
    async (person) => {
      await person.click("text=Add line");
      await person.type("#lines_0_item", "Kite");
      await person.click("text=Add line");
      await person.type("#lines_1_item", "Lamp");
      await person.click("text=Send");
    },
  ),
  liveFlow(
    "dialog-closed-by-command",
    `<div id="dialog" data-cancel={JS.push("close", value: %{how: "cross"})}>
       <button aria-label="Close" phx-click={JS.exec("data-cancel", to: "#dialog")}>x</button>
     </div>`,
    (person) => person.click("[aria-label=Close]"),
  ),
  liveFlow(
    // With a navigation instead, LiveView may end the view before it has handled the event.
    "push-then-patch",
    `<button phx-click={JS.push("track") |> JS.patch("/live/#{@page}?tab=news")}>Go</button>`,
    (person) => person.click("text=Go"),
  ),
  liveFlow(
    "button-in-clickable-row",
    `<div phx-click="open">Kite <button phx-click="star">Star</button></div>`,
    (person) => person.click("text=Star"),
  ),
  liveFlow(
    "button-enabled-by-change",
    `<form id="terms-form" phx-change="edit" phx-submit="save">
       ${NAME} <button disabled={@sent["name"] in [nil, ""]}>Send</button>
     </form>`,
    async (person) => {
      await person.type("#name", "Ada");
      await person.click("text=Send");
    },
  ),
  liveFlow(
    "filters",
    `<form id="filter-form" phx-change="filter">
       <label :for={tag <- ~w(Red Blue)}><input type="checkbox" name="tags[]" value={tag} checked={tag in (@sent["tags"] || [])} /> {tag}</label>
       <input name="q" placeholder="Search" value={@sent["q"]} />
     </form>`,
    async (person) => {
      await person.click("text=Red");
      await person.type("[name=q]", "kite");
      await person.click("text=Blue");
      await person.click("text=Red");
    },
  ),
  liveFlow(
    "radio-with-click",
    `<label :for={size <- ~w(Small Large)}><input type="radio" name="size" value={size} phx-click="size" /> {size}</label>`,
    (person) => person.click("text=Large"),
  ),
  liveFlow(
    "focus-and-blur-in-form",
    liveForm(
      `<label>Name <input name="name" phx-focus="enter" phx-blur="leave" /></label> <button>Send</button>`,
    ),
    async (person) => {
      await person.type("[name=name]", "Ada");
      await person.click("text=Send");
    },
  ),
  liveFlow(
    "key-for-each-letter",
    `<label>Query <input name="q" phx-keyup="suggest" phx-debounce="300" /></label> <p :if={@last}>Found</p>`,
    async (person) => {
      await person.type("[name=q]", "k");
      await person.see("Found");
    },
  ),
  liveFlow(
    "hook-on-mount",
    `<div id="zone" phx-hook="Hello"></div> <button :if={@last} phx-click="go">Go</button>`,
    (person) => person.click("text=Go"),
    { replayMayWarn: "A hook sends the event" },
  ),
  liveFlow(
    "formaction",
    `<.form for={%{}} id="post-form" action="/to/post">
       <.field label="Name" name="name" value="" /> <button>Send</button> <button formaction="/to/preview">Preview</button>
     </.form>`,
    async (person) => {
      await person.type("#name", "Ada");
      await person.click("text=Preview");
    },
  ),
  liveFlow(
    "changing-text",
    `<button phx-click="go">Go</button>
     <p :if={@last} role="alert">Order {System.unique_integer([:positive])} at {DateTime.utc_now()}</p>`,
    (person) => person.click("text=Go"),
  ),
  liveFlow(
    "duplicate-id",
    `<p id="twin">One</p> <p id="twin">Two</p> <button phx-click="go">Go</button>`,
    (person) => person.click("text=Go"),
    { mayWarn: "LiveViewTest raises on a duplicate id" },
  ),
];
