import { click, FLOWS, press, type } from "../widgets/acts.ts";
import { PAGES } from "../widgets/pages.ts";
import { type Flow, liveFlow, liveForm, staticFlow, staticForm } from "./flow.ts";

// Real widgets, which only the targets with a browser run.

const SAVE = '<button id="save">Save</button>';

function widgetFlows(name: keyof typeof PAGES, options?: Pick<Flow, "mayWarn" | "mustWarn">) {
  const { fields, tags, script } = PAGES[name];
  const act: Flow["act"] = async (person) => {
    await person.do(FLOWS[name].act);
    await person.click("#save");
  };
  const hooked = `<div id="widgets" phx-hook="Widgets" phx-update="ignore">${fields}</div>`;
  const hooks = `window.pageHooks = { Widgets: { mounted() { ${script} } } }`;
  const plain = `${staticForm(SAVE + fields)}${tags}<script>${script}</script>`;
  const live = `${liveForm(SAVE + hooked)}${tags}<script>${hooks}</script>`;
  return [
    staticFlow(`widget-${name}`, plain, act, options),
    // A feed that scrolls is the same on both kinds of page, and so is what no test can do.
    ...(tags ? [liveFlow(`widget-${name}`, live, act, options)] : []),
  ];
}

const liveSelect = (attributes: string) =>
  `<.form :let={f} for={@sent["trip"] || %{}} as={:trip} id="trip-form" phx-change="validate" phx-submit="save">
     ${SAVE} <label for="trip-form_city_text_input">City</label>
     <LiveSelect.live_select id="city" field={f[:city]} ${attributes} />
   </.form>
   <script src="/assets/live_select.js"></script>`;

const SEARCH = "#city [type=text]";

export const scripted: Flow[] = [
  ...widgetFlows("keys"),
  ...widgetFlows("pickers"),
  ...widgetFlows("editors"),
  ...widgetFlows("pointer"),
  ...widgetFlows("feed"),
  ...widgetFlows("files", { mayWarn: "Neither library has a call for a file chooser" }),
  ...widgetFlows("unknown", { mustWarn: { kind: "gesture-missed", gesture: "wheel" } }),
  liveFlow("widget-select-by-mouse", liveSelect(""), async (person) => {
    await person.click(SEARCH);
    await person.do((page) => type(page, "Ber"));
    await person.do((page) => click(page, "#city li >> text=Berlin"));
    await person.click("#save");
  }),
  liveFlow("widget-select-by-keys", liveSelect("mode={:tags}"), async (person) => {
    await person.click(SEARCH);
    for (const text of ["Ber", "Osl"]) {
      await person.do((page) => type(page, text));
      await person.do((page) => press(page, "ArrowDown"));
      await person.do((page) => press(page, "Enter"));
    }
    await person.click("#save");
  }),
].map((flow) => ({ ...flow, needsBrowser: true }));
