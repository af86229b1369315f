import type { EventMessage, LiveSelectAct } from "../../../analysis/messages/messages.ts";
import { liveSelectsIn } from "../../../analysis/pages/live-select.ts";
import { uniqueLocator } from "../../../locators/index.ts";
import { closest } from "../../../page/lookup.ts";
import { payloadExpr } from "../params.ts";
import { type Call, call, keywords, string } from "../syntax/nodes.ts";
import type { ViewContext } from "./context.ts";

export const LIVE_SELECT_HELPER = String.raw`# Does what live_select's hook does in a browser: search, choose, and tell the form.
defp live_select(view, form, field, opts) do
  selector = ~s|#{form} [data-field="#{field}"]|
  select = element(view, selector)
  read = &Enum.map(Regex.scan(~r/\s#{&1}="(.*?)"/, render(select)), fn [_, x] -> x end)
  html = render_hook(select, "focus", %{})

  if text = opts[:type] do
    owner = Enum.reduce(read.("data-phx-target"), view, &with_target(&2, &1))
    render_hook(select, "change", %{text: text})
    render_hook(owner, "live_select_change", %{id: hd(read.("id")), field: field, text: text})
  end

  if label = opts[:choose] do
    option = &"#{selector} li [data-idx='#{&1}']"
    find = fn text -> Enum.find(read.("data-idx"), &has_element?(view, option.(&1), text)) end
    index = find.(~r/^\s*#{Regex.escape(label)}\s*$/) || find.(label)
    assert index, "#{field} does not offer #{inspect(label)}"
    render_hook(select, "option_click", %{idx: index})
  end

  if event = opts[:push], do: render_hook(select, event, opts[:with] || %{})

  if (opts[:choose] || opts[:push]) && has_element?(view, "#{form}[phx-change]") do
    view |> form(form) |> render_change(%{_target: Enum.at(read.("name"), 1)})
  else
    html
  end
end`;

/** One call for a search or a choice. It names an option by its label, never by its value. */
export function liveSelectCall(
  context: ViewContext,
  { event, values }: EventMessage,
  { field, type, choose, pushes }: LiveSelectAct,
): Call {
  const { page, test } = context;
  const component = liveSelectsIn(page.root).find(({ attribs }) => attribs["data-field"] === field);
  const form = component && closest(component, "form");
  const found = form && uniqueLocator(form, page, test.analysis);
  const payload = new Map([...values].filter(([name]) => name !== "value"));
  const options = keywords({
    type: type && test.text(type),
    choose: choose && string(choose),
    push: pushes && string(event),
    with: pushes && payload.size > 0 && payloadExpr(payload, context),
  });
  return call("live_select", string(found?.selector ?? "form"), string(field), ...options);
}
