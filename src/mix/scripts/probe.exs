# Loads a test file for `mix test`, with one test tagged and instrumented to report each call and
# the page that it sees. The file on disk is not touched. See src/mix/run/index.ts.
Code.require_file("shared.exs", __DIR__)

defmodule Pipewright.Probe do
  alias Pipewright.{Exchange, Source}

  def load(folder, instrument \\ &instrument/2) do
    :persistent_term.put(__MODULE__, folder)
    # The test's temporary files are removed with this folder.
    System.put_env("TMPDIR", Path.join(folder, "tmp"))

    [source, path, line] =
      for name <- ~w(source path line), do: File.read!(Path.join(folder, name))

    source
    |> Code.string_to_quoted!(file: path)
    |> Macro.postwalk(&instrument.(&1, String.to_integer(line)))
    |> Code.compile_quoted(path)

    report(%{loaded: true})
  end

  defp instrument({macro, meta, args} = node, line)
       when macro in [:test, :feature] and is_list(args) do
    with ^line <- meta[:line], {head, [[do: body]]} <- Enum.split(args, -1) do
      body =
        quote do
          try do
            unquote(body |> Macro.postwalk(&mark_inner/1) |> mark_statements())
            Pipewright.Probe.report(%{finished: true})
          catch
            kind, reason -> Pipewright.Probe.fail(kind, reason, __STACKTRACE__)
          end
        end

      quote do
        @tag :pipewright
        unquote({macro, meta, head ++ [[do: body]]})
      end
    else
      _ -> node
    end
  end

  defp instrument(node, _line), do: node

  defp mark_inner({:|>, meta, [left, right]}) do
    probe = quote do: Pipewright.Probe.at(unquote(Source.first_line(right) || meta[:line]))
    {:|>, meta, [{:|>, meta, [left, probe]}, right]}
  end

  defp mark_inner({:fn, meta, clauses}) do
    {:fn, meta,
     for({:->, meta, [head, body]} <- clauses, do: {:->, meta, [head, mark_statements(body)]})}
  end

  defp mark_inner(node), do: node

  defp mark_statements(block) do
    marked =
      Enum.flat_map(Source.statements(block), fn statement ->
        [
          quote(do: Pipewright.Probe.at(nil, unquote(Source.first_line(statement)))),
          keep(statement)
        ]
      end)

    {:__block__, [], marked}
  end

  defp keep({:=, meta, [left, right]}),
    do: {:=, meta, [left, quote(do: Pipewright.Probe.at(unquote(right), nil))]}

  defp keep(statement), do: statement

  @doc "Called with the value that the call on this line is about to get, and gives it back."
  def at(value, line) do
    if holder = holder_in(value), do: Process.put(__MODULE__, holder)

    if line do
      report(%{line: line})
      # Save the page now: if the LiveView crashes, it kills the test before we can.
      save_page()
    end

    value
  end

  def fail(kind, reason, stacktrace) do
    save_page()

    report(%{message: describe(kind, reason, stacktrace)})
    :erlang.raise(kind, reason, stacktrace)
  end

  def describe(kind, reason, stacktrace) do
    message = message(Exception.normalize(kind, reason, stacktrace), kind)
    if String.valid?(message), do: message, else: inspect(message)
  end

  def report(news) do
    IO.puts(:user, ["\n", Path.basename(folder()), IO.iodata_to_binary(Exchange.json(news))])
  end

  defp message(%ExUnit.AssertionError{} = error, _kind) do
    none = ExUnit.AssertionError.no_value()
    # The failed expression includes our probes, so leave it out.
    ExUnit.Formatter.format_assertion_error(%{error | expr: none})
  end

  defp message(%{__exception__: true} = error, :error), do: Exception.message(error)
  defp message(reason, kind), do: Exception.format_banner(kind, reason)

  # Every library's session holds a view or a conn.
  def holder_in(%{__struct__: Phoenix.LiveViewTest.View} = view), do: view
  def holder_in(%{__struct__: Plug.Conn, resp_body: body} = conn) when body != nil, do: conn
  def holder_in(%{__struct__: _, view: view}) when view != nil, do: holder_in(view)
  def holder_in(%{__struct__: _, response: %{__struct__: Plug.Conn} = conn}), do: holder_in(conn)
  def holder_in(%{__struct__: _, conn: conn}), do: holder_in(conn)
  def holder_in({:ok, value}), do: holder_in(value)
  def holder_in({:ok, value, _html}), do: holder_in(value)
  def holder_in(_other), do: nil

  def page_of(%{resp_body: body}), do: %{kind: :page, html: IO.iodata_to_binary(body)}
  def page_of(%{} = view), do: %{kind: :view, html: apply(Phoenix.LiveViewTest, :render, [view])}
  def page_of(nil), do: nil

  defp save_page do
    page = page_of(Process.get(__MODULE__))

    if is_binary(page[:html]),
      do: File.write!(Path.join(folder(), "page"), ["#{page.kind}\n", page.html])
  catch
    # The view has exited, so keep the last page that was saved.
    _, _ -> nil
  end

  defp folder, do: :persistent_term.get(__MODULE__)
end
