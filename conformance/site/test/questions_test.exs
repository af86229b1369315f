defmodule FixtureWeb.QuestionsTest do
  @moduledoc "Answers `questions.json` with what the real libraries do. The run does the comparing."
  use FixtureWeb.ConnCase

  import PhoenixTest

  alias Fixture.Store
  alias Phoenix.LiveViewTest

  require LiveViewTest

  @tag timeout: :infinity
  test "answers the questions" do
    # A view that crashes is an answer too.
    Process.flag(:trap_exit, true)
    json = Phoenix.json_library()
    answers = "questions.json" |> File.read!() |> json.decode!() |> Enum.map(&answer/1)
    File.write!("answers.json", json.encode!(answers))
  end

  defp answer(%{"call" => "phoenix_text", "markup" => markup}) do
    markup |> LazyHTML.from_fragment() |> PhoenixTest.Html.element_text()
  end

  defp answer(%{"call" => "live_text", "markup" => markup}) do
    markup |> LazyHTML.from_fragment() |> LazyHTML.to_tree() |> LiveViewTest.TreeDOM.to_text()
  end

  defp answer(%{"call" => call, "page" => page, "markup" => markup, "text" => text}) do
    Store.reset(1)
    Store.append(:markup, markup)
    session = visit(build_conn(), "/question/#{page}")
    FixtureWeb.Journal.take()

    try do
      make(call, session, text)
      [%{what: what, params: params} | _] = FixtureWeb.Journal.take()
      %{what: what |> String.split(" to ") |> hd(), params: Map.new(flatten(params, nil))}
    catch
      _kind, _reason -> nil
    end
  end

  defp make("click_link", session, text), do: click_link(session, text)
  defp make("click_in_row", session, selector), do: click_link(session, selector, "Edit")
  defp make("click_button", session, text), do: click_button(session, text)
  defp make("send_form", session, text), do: click_button(session, text)

  defp make("fill_in", session, text) do
    session |> fill_in(text, with: "typed") |> click_button("Send")
  end

  defp make("render_click", session, text) do
    unwrap(session, &(&1 |> LiveViewTest.element("a", text) |> LiveViewTest.render_click()))
  end

  defp make("render_submit", session, _text) do
    unwrap(session, &(&1 |> LiveViewTest.form("form") |> LiveViewTest.render_submit()))
  end

  defp flatten(%{} = params, outer) do
    Enum.flat_map(params, fn {key, value} ->
      flatten(value, if(outer, do: "#{outer}[#{key}]", else: key))
    end)
  end

  defp flatten(list, name) when is_list(list), do: [{"#{name}[]", list}]
  defp flatten(value, name), do: [{name, value}]
end
