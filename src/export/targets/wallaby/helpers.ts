export const WALLABY_HELPERS = {
  wait_until: `defp wait_until(session, condition) do
  # A script that fails, as between two pages, gives a map.
  holds? = fn -> run_script(session, condition) == true end
  result = retry(fn -> if holds?.(), do: {:ok, true}, else: {:error, false} end)
  assert result == {:ok, true}, "The page never came to: #{condition}"
  session
end`,

  run_script: `defp run_script(session, code) do
  {:ok, value} = session.driver.execute_script(session, "return #{code}", [])
  value
end`,

  run_on: `defp run_on(session, query, function, argument) do
  arguments = [%{"ELEMENT" => locate(session, query).id}, argument]
  script = "return (#{function})(...arguments)"
  {:ok, value} = session.driver.execute_script(session, script, arguments)
  value
end`,

  locate: `# In a list of queries, each looks inside what the one before it has found.
defp locate(session, query), do: Enum.reduce(List.wrap(query), session, &find(&2, &1))`,

  "is_there?": `defp is_there?(session, query), do: all(session, hd(List.wrap(query))) != []`,

  assert_path: `# A * stands for one segment, such as an id.
defp assert_path(session, path) do
  pattern = ~r/^#{path |> Regex.escape() |> String.replace("\\\\*", "[^/]+")}$/
  retry(fn -> if current_path(session) =~ pattern, do: {:ok, true}, else: {:error, false} end)
  assert current_path(session) =~ pattern
  session
end`,

  refute_path: `defp refute_path(session, path) do
  retry(fn -> if current_path(session) == path, do: {:error, false}, else: {:ok, true} end)
  refute current_path(session) == path
  session
end`,

  assert_value: `defp assert_value(parent, query, value) do
  assert has_value?(parent, query, value), "Expected the value #{inspect(value)}"
  parent
end`,

  reload: `defp reload(session), do: await_load(session, &execute_script(&1, "location.reload()"))`,

  put_cookie: `# WebDriver sets a cookie only for the site that it is on, so this opens a static file there.
defp put_cookie(session, name, value) do
  session |> visit("/robots.txt") |> set_cookie(name, value)
end`,

  answer_dialogs: `defp answer_dialogs(session, answers, act) do
  act.(session)

  for answer <- answers do
    assert {:ok, _} = retry(fn -> dialog_text(session) end)

    case answer do
      :accept -> accept_confirm(session, & &1)
      :dismiss -> dismiss_confirm(session, & &1)
      {:accept, text} -> accept_prompt(session, [with: text], & &1)
    end
  end

  session
end`,

  dialog_text: `# Wallaby's own calls do not wait for a dialog to open.
defp dialog_text(session) do
  case Wallaby.HTTPClient.request(:get, session.url <> "/alert_text") do
    {:ok, %{"value" => text}} when is_binary(text) -> {:ok, text}
    _ -> {:error, :no_dialog}
  end
end`,

  enter: `# Gives a field a value that WebDriver cannot type.
defp enter(session, query, value) do
  script = """
  (field, value) => {
    field.focus()
    field.value = value
    field.dispatchEvent(new Event("input", {bubbles: true}))
    field.dispatchEvent(new Event("change", {bubbles: true}))
  }
  """

  run_on(session, query, script, value)
  session
end`,

  select_only: `# Takes each option's text or its value.
defp select_only(session, query, wanted) do
  for option <- all(locate(session, query), Query.css("option")) do
    wanted? = Element.text(option) in wanted or Element.value(option) in wanted
    if wanted? != Element.selected?(option), do: Element.click(option)
  end

  session
end`,

  point_at: `# The point counts from the element's top left corner.
defp point_at(session, query, [x, y]) do
  element = locate(session, query)
  {width, height} = Element.size(element)
  Element.hover(element)
  move_mouse_by(session, round(x - width / 2), round(y - height / 2))
end`,

  drag: `# Scripts that follow the pointer take no notice of one jump, so it also moves a little.
defp drag(session, from, to) do
  Element.hover(locate(session, from))
  session |> button_down() |> move_mouse_by(0, 6) |> move_mouse_by(0, -6)
  Element.hover(locate(session, to))
  session |> move_mouse_by(1, 1) |> button_up()
end`,

  drag_along: `defp drag_along(session, query, [first | _] = path) do
  session |> point_at(query, first) |> button_down()

  for [[x, y], [to_x, to_y]] <- Enum.chunk_every(path, 2, 1, :discard) do
    move_mouse_by(session, round(to_x) - round(x), round(to_y) - round(y))
  end

  button_up(session)
end`,
};
