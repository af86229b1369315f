defmodule FixtureWeb.Desk.Components do
  @moduledoc "Markup in the manner of a generated app's. The harmless changes are made here."
  use Phoenix.Component
  import Fixture.Switch

  @doc "Classes that only style."
  def style(classes), do: alter(classes, "other-classes", fn _ -> "restyled" end)

  @doc "The rows, with the one that a harmless change adds."
  def with_extra(rows, extra) do
    rows |> alter("one-more-row-first", &[extra | &1]) |> alter("one-more-row-last", &(&1 ++ [extra]))
  end

  attr :tag, :string, default: "div"
  attr :switch, :string, default: "wrappers"
  slot :inner_block

  def wrap(assigns) do
    ~H"""
    <%= if on?(@switch) do %><.dynamic_tag tag_name={@tag}>{render_slot(@inner_block)}</.dynamic_tag><% else %>{render_slot(@inner_block)}<% end %>
    """
  end

  attr :flash, :map, required: true
  attr :title, :string, required: true
  slot :inner_block

  def screen(assigns) do
    ~H"""
    <main class={style("px-4 py-20")}>
      <.wrap tag="header"><h1 class={style("text-lg")}>{@title}</h1></.wrap>
      <.wrap>{render_slot(@inner_block)}</.wrap>
    </main>
    <div :for={{kind, message} <- @flash} id={"flash-#{kind}"} role="alert" class={style("toast")}>
      <.wrap><p>{message}</p></.wrap>
    </div>
    """
  end

  attr :id, :string, required: true
  attr :rows, :any, required: true
  attr :stream, :boolean, default: false
  slot :col, do: attr(:label, :string)
  slot :action

  def table(assigns) do
    assigns = update(assigns, :col, &alter(&1, "column-order", fn all -> Enum.reverse(all) end))

    ~H"""
    <.wrap>
      <table class={style("table table-zebra")}>
        <thead>
          <tr><th :for={col <- @col}>{col.label}</th><th>Actions</th></tr>
        </thead>
        <tbody id={@id} phx-update={@stream && "stream"}>
          <tr :for={{id, row} <- @rows} id={id}>
            <td :for={col <- @col} class={style("cell")}>
              <.wrap tag="span" switch="wrapped-text">{render_slot(col, row)}</.wrap>
            </td>
            <td><.wrap>{render_slot(@action, row)}</.wrap></td>
          </tr>
        </tbody>
      </table>
    </.wrap>
    """
  end

  slot :item, do: attr(:title, :string)

  def details(assigns) do
    assigns = update(assigns, :item, &alter(&1, "column-order", fn all -> Enum.reverse(all) end))

    ~H"""
    <ul class={style("list")}>
      <li :for={item <- @item} class={style("list-row")}>
        <.wrap>
          <div class={style("font-bold")}>{item.title}</div>
          <div><.wrap tag="span" switch="wrapped-text">{render_slot(item)}</.wrap></div>
        </.wrap>
      </li>
    </ul>
    """
  end

  attr :form, :map, required: true, doc: "`as`, `record` and `errors`"
  attr :field, :atom, required: true
  attr :type, :string, default: "text"
  attr :options, :list, default: []

  def input(%{form: form, field: field} = assigns) do
    assigns =
      assign(assigns,
        id: "#{form.as}_#{field}",
        name: "#{form.as}[#{field}]",
        value: form.record[field],
        errors: Keyword.get_values(form.errors, field)
      )

    ~H"""
    <.wrap>
      <div class={style("fieldset mb-2")}>
        <label for={@id}>
          <span class={style("label")}>{Phoenix.Naming.humanize(@field)}</span>
          <%= case @type do %>
            <% "textarea" -> %>
              <textarea id={@id} name={@name}>{@value}</textarea>
            <% "select" -> %>
              <select id={@id} name={@name}>
                <option value="">Choose</option>
                {Phoenix.HTML.Form.options_for_select(@options, @value)}
              </select>
            <% "checkbox" -> %>
              <input type="hidden" name={@name} value="false" />
              <input type="checkbox" id={@id} name={@name} value="true" checked={@value == "true"} />
            <% _ -> %>
              <input type={@type} id={@id} name={@name} value={@value} />
          <% end %>
        </label>
        <.wrap><p :for={error <- @errors} class={style("text-sm text-error")}>{error}</p></.wrap>
      </div>
    </.wrap>
    """
  end
end
