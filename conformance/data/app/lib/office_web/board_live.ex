defmodule OfficeWeb.BoardLive do
  @moduledoc "Projects as cards, with their tasks inside."
  use OfficeWeb, :live_view
  alias Office.Work

  def mount(_params, _session, socket), do: {:ok, load(socket)}

  def handle_event(event, params, socket) do
    act(event, params, socket.assigns.scope)
    {:noreply, load(socket)}
  end

  defp load(socket), do: assign(socket, projects: Work.list_projects(socket.assigns.scope))

  defp act("add", %{"project_id" => id, "title" => title}, scope),
    do: Work.create_task(Work.get_project!(scope, id), %{title: title})

  defp act("remove", %{"id" => id}, scope), do: Repo.delete!(Work.get_task!(scope, id))
  defp act("drop", %{"project" => id}, scope), do: Repo.delete!(Work.get_project!(scope, id))

  defp act("toggle", %{"id" => id}, scope) do
    task = Work.get_task!(scope, id)
    Repo.update!(Ecto.Changeset.change(task, done: not task.done))
  end

  defp act("finish", %{"id" => id}, scope) when is_binary(id) do
    for task <- Repo.preload(Work.get_project!(scope, id), :tasks).tasks,
        do: Repo.update!(Ecto.Changeset.change(task, done: true))
  end

  def render(assigns) do
    ~H"""
    <.main title="Board" flash={@flash}>
      <div :for={project <- @projects} id={"project-#{project.id}"}>
        <h2>{project.title}</h2>
        <button phx-click="drop" phx-value-project={project.id}>Drop</button>
        <button id={"finish-#{project.id}"} phx-hook="Finish" data-id={project.id}>Finish all</button>
        <ul>
          <li :for={task <- project.tasks}>
            <span>{task.title}</span>
            <button phx-click="toggle" phx-value-id={task.id}>{if task.done, do: "Mark not done", else: "Mark done"}</button>
            <button phx-click="remove" phx-value-id={task.id}>Remove</button>
            <.link navigate={~p"/projects/#{project}/tasks/#{task}/edit"}>Edit</.link>
          </li>
        </ul>
        <form id={"new-task-#{project.id}"} phx-submit="add">
          <input type="hidden" name="project_id" value={project.id} />
          <label>New task <input name="title" /></label>
          <button>Add</button>
        </form>
      </div>
    </.main>
    """
  end
end

defmodule OfficeWeb.TaskLive do
  use OfficeWeb, :live_view
  alias Office.Work

  def mount(%{"project_id" => project_id, "id" => id}, _session, socket) do
    task = Work.get_task!(socket.assigns.scope, id)
    ^project_id = to_string(task.project_id)
    {:ok, assign(socket, task: task, form: to_form(Work.Task.changeset(task, %{})))}
  end

  def handle_event("save", %{"task" => attrs}, socket) do
    Repo.update!(Work.Task.changeset(socket.assigns.task, attrs))
    {:noreply, socket |> put_flash(:info, "Task saved") |> push_navigate(to: ~p"/board")}
  end

  def render(assigns) do
    ~H"""
    <.main title="Edit task" flash={@flash}>
      <.form for={@form} id="task-form" phx-submit="save">
        <.input field={@form[:title]} label="Title" />
        <button>Save</button>
      </.form>
    </.main>
    """
  end
end
