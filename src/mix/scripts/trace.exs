# Runs test files for `mix test`, with each test library call instrumented to log its arguments and
# the page that it gets. The files on disk are not touched. See src/mix/run/trace.ts.
Code.require_file("probe.exs", __DIR__)
Code.require_file("trace/sites.exs", __DIR__)

defmodule Pipewright.Trace do
  alias Pipewright.{Exchange, Probe, Sites, Source}

  def load(folder) do
    :persistent_term.put(__MODULE__, folder)
    System.put_env("TMPDIR", Path.join(folder, "tmp"))
    keep_last_failures()

    for index <- 0..(String.to_integer(input("count")) - 1) do
      [source, path, skip] = for name <- ~w(source path skip), do: input("#{name}-#{index}")
      # `Path.expand` gives forward slashes on Windows too, matching the paths in stack traces.
      path = Path.expand(path)
      tree = Code.string_to_quoted!(source, file: path, columns: true)
      file = Sites.read(source, tree)
      File.write!(Path.join(folder, "file-#{index}"), Exchange.json(Map.delete(file, :places)))

      tree
      |> Macro.postwalk(&leave_out(&1, String.split(skip)))
      |> Macro.postwalk(&mark(&1, index))
      |> Macro.prewalk(&instrument(&1, file.places))
      |> Code.compile_quoted(path)
    end

    File.write!(Path.join(folder, "loaded"), "")
  end

  # A repair that passes here may not be saved, so preserve the list for `mix test --failed`.
  defp keep_last_failures do
    path = Path.join(Mix.Project.manifest_path(), ".mix_test_failures")
    kept = File.read(path)

    System.at_exit(fn _ ->
      with {:ok, bytes} <- kept, do: File.write(path, bytes), else: (_ -> File.rm(path))
    end)
  end

  defp leave_out({:test, meta, [name | _]} = test, lines) do
    skipped = [quote(do: @tag(:skip)), {:test, meta, [name, [do: :ok]]}]
    if "#{meta[:line]}" in lines, do: {:__block__, [], skipped}, else: test
  end

  defp leave_out(node, _lines), do: node

  defp mark({:defmodule, meta, [name, [do: body]]} = module, file) do
    statements = Source.statements(body)
    {head, rest} = Enum.split_while(statements, &(not match?({:use, _, _}, &1)))
    {uses, rest} = Enum.split_while(rest, &match?({:use, _, _}, &1))

    start =
      quote do
        @moduletag pipewright: unquote(file)
        setup context, do: Pipewright.Trace.start(context)
      end

    if uses != [] and Source.collect(body, &if(match?({:test, _, [_ | _]}, &1), do: true)) != [],
      do: {:defmodule, meta, [name, [do: {:__block__, [], head ++ uses ++ [start | rest]}]]},
      else: module
  end

  defp mark(node, _file), do: node

  defp instrument({:|>, _, [left, {name, meta, args}]} = node, places) when is_list(args) do
    if places[Sites.place(meta)], do: instrument({name, meta, [left | args]}, places), else: node
  end

  defp instrument({name, meta, [_ | _] = args} = node, places) do
    if site = places[Sites.place(meta)] do
      vars = Macro.generate_arguments(length(args), __MODULE__)
      call = {name, Keyword.delete(meta, :column), vars}

      quote line: meta[:line] do
        Pipewright.Trace.call(unquote(site), unquote(args), fn unquote(vars) -> unquote(call) end)
      end
    else
      node
    end
  end

  defp instrument(node, _places), do: node

  def start(%{module: module, test: name}) do
    Process.put(__MODULE__, {key(module, name), []})
    :ok
  end

  def call({site, name}, [subject | args] = all, run) do
    case Process.get(__MODULE__) do
      nil ->
        run.(all)

      {key, scopes} = outer ->
        id = System.unique_integer([:positive])
        args = Enum.map(args, &value/1)

        note(key, %{
          id: id,
          site: site,
          name: name,
          args: args,
          scopes: scopes,
          page: page(subject)
        })

        if name == :within,
          do: Process.put(__MODULE__, {key, scopes ++ [%{site: site, selector: hd(args)}]})

        try do
          result = run.(all)
          page = if is_binary(result), do: keep(%{kind: :view, html: result})
          note(key, %{id: id, result: %{page: page, isFalse: result == false}})
          result
        after
          Process.put(__MODULE__, outer)
        end
    end
  end

  defp value(text) when is_binary(text), do: if(String.valid?(text), do: text, else: "")
  defp value(plain) when is_atom(plain) or is_number(plain), do: to_string(plain)
  defp value([{_, _} | _] = pairs), do: for({k, v} <- pairs, into: %{}, do: {key(k), value(v)})
  defp value(list) when is_list(list), do: Enum.map(list, &value/1)
  defp value(%{} = map) when not is_struct(map), do: value(Map.to_list(map))
  defp value(_other), do: []

  defp key(key), do: with(text when not is_binary(text) <- value(key), do: inspect(text))

  defp page(subject) do
    holder = Probe.holder_in(subject)

    with %{} = page <- Probe.page_of(holder) do
      path =
        Map.get(holder, :request_path) || (is_map(subject) && Map.get(subject, :current_path))

      keep(Map.merge(page, %{path: path || nil, status: Map.get(holder, :status)}))
    end
  catch
    _, _ -> nil
  end

  # Stores each page once, by its hash, since most calls see the same page as the call before.
  defp keep(%{html: html} = page) do
    name = Base.encode16(:erlang.md5(html))
    File.write!(path("page-#{name}"), html)
    %{page | html: name}
  end

  def note(key, entry),
    do: File.write!(path("test-#{key}"), [Exchange.json(entry), ?\n], [:append])

  def key(module, name), do: Base.encode16(:erlang.md5("#{module} #{name}"))

  defp input(name), do: File.read!(path(name))
  defp path(name), do: Path.join(:persistent_term.get(__MODULE__), name)
end

defmodule Pipewright.Trace.Formatter do
  @moduledoc "Notes how each test ended."
  use GenServer
  alias Pipewright.Trace

  def init(_options), do: {:ok, nil}

  def handle_cast({:test_finished, %{tags: %{pipewright: file} = tags} = test}, state) do
    outcome = %{file: file, name: "#{test.name}", module: test.module, line: tags.line}

    note =
      &Trace.note(Trace.key(test.module, test.name), %{outcome: Map.put(outcome, :failure, &1)})

    case test.state do
      nil -> note.(nil)
      {:failed, [failure | _]} -> note.(failure(failure, tags.file))
      {:invalid, _} -> note.(%{message: "The module's setup_all failed."})
      _skipped -> nil
    end

    # Print something, or Node stops the run as hung.
    IO.puts(".")
    {:noreply, state}
  end

  def handle_cast(_event, state), do: {:noreply, state}

  defp failure({kind, reason, stack}, file) do
    line =
      Enum.find_value(stack, fn entry ->
        place = elem(entry, tuple_size(entry) - 1)
        place[:file] && String.ends_with?(file, "#{place[:file]}") && place[:line]
      end)

    %{
      message: Pipewright.Probe.describe(kind, without_arguments(reason), stack),
      line: line,
      missing: missing(reason)
    }
  end

  # The arguments in an assertion's error are those of the tracer's wrapper, so drop them.
  defp without_arguments(%ExUnit.AssertionError{} = error),
    do: %{error | args: ExUnit.AssertionError.no_value()}

  defp without_arguments(reason), do: reason

  defp missing(%{message: "Assertion with =~ failed", left: html, right: text})
       when is_binary(html) and is_binary(text) do
    if String.valid?(html), do: %{html: html, expected: text}
  end

  defp missing(_reason), do: nil
end
