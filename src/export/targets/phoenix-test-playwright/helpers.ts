export const PLAYWRIGHT_HELPERS = {
  perform: `# For what PhoenixTest has no call for.
defp perform(conn, action, selector, options) do
  options = [selector: selector, timeout: timeout()] ++ options
  assert {:ok, _} = apply(PlaywrightEx.Frame, action, [conn.frame_id, options])
  conn
end`,

  wait_until: `defp wait_until(conn, condition) do
  options = [expression: condition, timeout: timeout()]
  result = PlaywrightEx.Frame.wait_for_function(conn.frame_id, options)
  assert match?({:ok, _}, result), "The page never came to: #{condition}"
  conn
end`,

  run_script: `defp run_script(conn, code) do
  # A script may wait for three rounds of the page's timers.
  options = [expression: code, timeout: timeout() + 3000]
  {:ok, value} = PlaywrightEx.Frame.evaluate(conn.frame_id, options)
  value
end`,

  run_on: `defp run_on(conn, selector, function, argument) do
  options = [selector: selector, state: "attached", timeout: timeout()]
  {:ok, element} = PlaywrightEx.Frame.wait_for_selector(conn.frame_id, options)
  options = [expression: function, is_function: true, arg: argument, timeout: timeout()]
  {:ok, value} = PlaywrightEx.Frame.evaluate(element.guid, options)
  value
end`,

  "is_there?": `defp is_there?(conn, selector) do
  options = [selector: selector, timeout: timeout()]
  PlaywrightEx.Frame.is_visible(conn.frame_id, options) == {:ok, true}
end`,

  assert_value: `defp assert_value(conn, selector, value) do
  expect(conn, selector, expression: "to.have.value", expected_text: [%{string: value}])
end`,

  assert_checked: `defp assert_checked(conn, selector, checked?) do
  state = if checked?, do: ":checked", else: ":not(:checked)"
  expect(conn, selector <> state, expression: "to.have.count", expected_number: 1)
end`,

  expect: `defp expect(conn, selector, options) do
  all = [selector: selector, is_not: false, timeout: timeout()] ++ options
  result = PlaywrightEx.Frame.expect(conn.frame_id, all)
  assert result == {:ok, true}, "Expected #{selector} #{inspect(options)}"
  conn
end`,

  put_cookie: `defp put_cookie(conn, name, value) do
  cookies = [%{name: name, value: value, url: Application.fetch_env!(:phoenix_test, :base_url)}]
  options = [cookies: cookies, timeout: timeout()]
  {:ok, _} = PlaywrightEx.BrowserContext.add_cookies(conn.context_id, options)
end`,

  answer_dialogs: `defp answer_dialogs(conn, answers, act) do
  {:ok, left} = Agent.start_link(fn -> answers end)
  with_dialog(conn, fn _ -> Agent.get_and_update(left, &List.pop_at(&1, 0, :accept)) end, act)
end`,

  drag_to: `# It moves a little at each end, for scripts that follow the pointer. It jumps between them, as a
# list that it sorted on the way would ignore the target while its items animate.
defp drag_to(conn, from, to) do
  move = fn selector, shifts ->
    find = "(at) => (at.scrollIntoViewIfNeeded(), at.getBoundingClientRect().toJSON())"
    box = run_on(conn, selector, find, nil)

    for shift <- shifts do
      point = [x: box["x"] + box["width"] / 2 + shift, y: box["y"] + box["height"] / 2]
      {:ok, _} = PlaywrightEx.Page.mouse_move(conn.page_id, point ++ [timeout: timeout()])
    end
  end

  move.(from, [0])
  {:ok, _} = PlaywrightEx.Page.mouse_down(conn.page_id, timeout: timeout())
  move.(from, [6, 12])
  move.(to, [1, 0])
  {:ok, _} = PlaywrightEx.Page.mouse_up(conn.page_id, timeout: timeout())
  conn
end`,

  drag_along: `# Drags through these points, which count from the element's top left corner.
defp drag_along(conn, selector, [first | rest]) do
  corner = "(at) => (at.scrollIntoViewIfNeeded(), at.getBoundingClientRect().toJSON())"
  %{"x" => left, "y" => top} = run_on(conn, selector, corner, nil)

  move = fn [x, y] ->
    options = [x: left + x, y: top + y, steps: 3, timeout: timeout()]
    {:ok, _} = PlaywrightEx.Page.mouse_move(conn.page_id, options)
  end

  move.(first)
  {:ok, _} = PlaywrightEx.Page.mouse_down(conn.page_id, timeout: timeout())
  Enum.each(rest, move)
  {:ok, _} = PlaywrightEx.Page.mouse_up(conn.page_id, timeout: timeout())
  conn
end`,
};
