defmodule FixtureWeb.Desk.TaskLive do
  @moduledoc "Two lists whose changes show in attributes and in order, and never in a flash."
  use FixtureWeb, :live_view
  import Fixture.Switch
  import FixtureWeb.Desk.Components
  alias Fixture.Store

  @new %{id: 0, name: "Water plants", done: false, starred: false, list: "today", rank: 0}

  def handle_params(_params, _uri, socket), do: {:noreply, load(socket)}

  def handle_event("add", %{"name" => name}, socket) do
    task = %{@new | name: name, rank: length(Store.all(:tasks))}
    if not on?("tasks-add-nothing"), do: Store.insert(:tasks, task)
    {:noreply, load(socket)}
  end

  def handle_event("clear", _params, socket) do
    Store.all(:tasks)
    |> Enum.filter(&(&1.done or on?("tasks-clear-all")))
    |> Enum.each(&Store.delete(:tasks, &1))

    {:noreply, load(socket)}
  end

  def handle_event(event, %{"id" => id}, socket) do
    stored = Store.all(:tasks)
    task = Store.get!(:tasks, id)

    [task]
    |> alter("tasks-#{event}-nothing", fn _ -> [] end)
    |> alter("tasks-#{event}-all", fn _ -> stored end)
    |> alter("tasks-#{event}-wrong-record", &Enum.take(stored -- &1, 1))
    |> Enum.each(&Store.update(:tasks, change(event, &1)))

    socket = load(socket)
    if on?("tasks-#{event}-not-stored"), do: Store.update(:tasks, task)
    {:noreply, socket}
  end

  defp change("complete", task), do: %{task | done: not task.done}
  defp change("star", task), do: %{task | starred: not task.starred}
  defp change("postpone", task), do: %{task | list: "later"}
  defp change("raise", task), do: %{task | rank: task.rank + if(on?("tasks-raise-lowers"), do: 1.5, else: -1.5)}

  defp load(socket), do: assign(socket, tasks: Store.all(:tasks) |> Enum.sort_by(& &1.rank) |> with_extra(@new))

  def render(assigns) do
    ~H"""
    <.screen title="Tasks" flash={@flash}>
      <form id="task-form" phx-submit="add">
        <.field label="Task" name="name" />
        <button>Add</button>
      </form>
      <section :for={list <- ~w(today later)} id={list}>
        <h2>{String.capitalize(list)}</h2>
        <.wrap>
          <ul>
            <li :for={task <- @tasks} :if={task.list == list} id={"task-#{task.id}"} class={style("flex gap-2")}>
              <.wrap>
                <input type="checkbox" aria-label="Done" checked={task.done} phx-click="complete" phx-value-id={task.id} />
                <span class={style("grow")}><.wrap tag="b" switch="wrapped-text">{task.name}</.wrap></span>
                <button aria-pressed={"#{task.starred}"} phx-click="star" phx-value-id={task.id}>Star</button>
                <button phx-click="raise" phx-value-id={task.id}>Up</button>
                <button phx-click="postpone" phx-value-id={task.id}>Postpone</button>
              </.wrap>
            </li>
          </ul>
        </.wrap>
      </section>
      <button phx-click="clear">Clear finished</button>
    </.screen>
    """
  end
end
