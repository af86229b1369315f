# Runs one test to its end, and then serves the app on the test's data. See src/mix/run/sandbox.ts.
for name <- ~w(probe sandbox/data sandbox/ending sandbox/layout sandbox/server sandbox/variables),
    do: Code.require_file("#{name}.exs", __DIR__)

defmodule Pipewright.Sandbox do
  alias Pipewright.{Data, Ending, Probe, Server, Source}

  @heartbeat 2000

  def main do
    folder = List.last(System.argv())
    Data.lift_time_limits()
    Mix.Task.reenable("app.start")
    Mix.Task.run("test", [Path.join(folder, "pipewright_test.exs"), "--only", "pipewright"])
  end

  def load(folder), do: Probe.load(folder, &instrument(&1, &2, folder))

  # Turn `async` off: only a synchronous test shares its database connection with the server.
  defp instrument({:use, meta, [template, options]} = node, _line, _folder) do
    if Keyword.keyword?(options) and Keyword.has_key?(options, :async),
      do: {:use, meta, [template, Keyword.put(options, :async, false)]},
      else: node
  end

  defp instrument({:test, meta, [name | rest]} = node, line, folder) do
    with ^line <- meta[:line], {pattern, [[do: body]]} <- Enum.split(rest, -1) do
      context = Macro.unique_var(:context, __MODULE__)
      head = Enum.reduce(pattern, context, &{:=, [], [&1, &2]})

      body =
        quote do
          Ending.watch()
          unquote_splicing(body |> Source.statements() |> Enum.map(&noted/1))
          Pipewright.Sandbox.hold(unquote(folder), binding(), unquote(context), __ENV__)
        end

      quote do
        @tag pipewright: true, timeout: :infinity
        unquote({:test, meta, [name, head, [do: body]]})
      end
    else
      _ -> node
    end
  end

  defp instrument(node, _line, _folder), do: node

  defp noted({directive, _, _} = statement) when directive in [:alias, :import, :require],
    do: {:__block__, [], [statement, quote(do: Ending.note(nil))]}

  defp noted(statement) do
    quote do
      value = unquote(statement)
      Ending.note(value)
    end
  end

  @doc "Blocks the test, which keeps its transaction open, until it is told to stop."
  def hold(folder, binding, context, env) do
    [source, line, endpoint, schemas, key] =
      for name <- ~w(source line endpoint schemas key), do: File.read!(Path.join(folder, name))

    test = Pipewright.Layout.test_at(source, String.to_integer(line))
    endpoint = if endpoint != "", do: Module.concat([endpoint])
    {ending, conn} = Ending.describe(test, binding, context, env)
    {served, server} = Server.start(endpoint, conn, ending.path, key)
    repos = Data.mark()
    schemas = for name <- String.split(schemas), do: Module.concat([name])
    records = ending.records ++ Pipewright.Variables.stored(repos, schemas, source)
    Probe.report(%{ending: Map.merge(%{ending | records: records}, served)})
    wait(repos, server)
  catch
    {:refused, reason} -> Probe.report(%{refused: reason})
  end

  defp wait(repos, server) do
    receive do
      {Server, :stop, _from} ->
        :ok

      {Server, :reset, from} ->
        Data.roll_back(repos)
        Server.reset(server)
        send(from, {Server, :done})
        wait(repos, server)

      {:email, email} ->
        Server.deliver(server, [email])
        wait(repos, server)

      {:emails, emails} ->
        Server.deliver(server, emails)
        wait(repos, server)
    after
      @heartbeat ->
        Data.check(repos)
        Probe.report(%{})
        wait(repos, server)
    end
  end
end

Pipewright.Sandbox.main()
