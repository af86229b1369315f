defmodule Fixture.Report do
  @moduledoc "An ExUnit formatter that writes each test file's outcome to `report.json`."
  use GenServer

  def received(file, entries), do: GenServer.call(__MODULE__, {:received, file, entries})

  @impl true
  def init(_opts) do
    Process.register(self(), __MODULE__)
    {:ok, %{}}
  end

  @impl true
  def handle_call({:received, file, entries}, _from, report) do
    {:reply, :ok, put(report, file, %{received: entries})}
  end

  @impl true
  def handle_cast({:test_finished, %{tags: %{file: file}} = test}, report) do
    {:noreply, put(report, file, %{failure: failure(test), formatted: formatted?(file)})}
  end

  def handle_cast({:suite_finished, _times}, report) do
    File.write!("report.json", Phoenix.json_library().encode!(report))
    {:noreply, report}
  end

  def handle_cast(_event, report), do: {:noreply, report}

  defp put(report, file, facts) do
    # One failure among a file's tests is the file's.
    merge = fn known -> Map.merge(known, facts, fn _key, old, new -> new || old end) end
    Map.update(report, Path.relative_to_cwd(file), facts, merge)
  end

  defp failure(%{state: nil}), do: nil

  defp failure(%{state: {:failed, failures}} = test) do
    ExUnit.Formatter.format_test_failure(test, failures, 1, 100, fn _kind, text -> text end)
  end

  defp failure(%{state: state}), do: inspect(state)

  defp formatted?(file) do
    code = File.read!(file)
    IO.iodata_to_binary([Code.format_string!(code), "\n"]) == code
  end
end
