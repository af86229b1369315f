defmodule Office.Work.Project do
  use Ecto.Schema
  import Ecto.Changeset

  schema "projects" do
    field :title, :string
    belongs_to :user, Office.Accounts.User
    has_many :tasks, Office.Work.Task
  end

  def changeset(project, attrs), do: project |> cast(attrs, [:title]) |> validate_required(:title)
end

defmodule Office.Work.Task do
  use Ecto.Schema
  import Ecto.Changeset

  schema "tasks" do
    field :title, :string
    field :done, :boolean, default: false
    belongs_to :project, Office.Work.Project
  end

  def changeset(task, attrs),
    do: task |> cast(attrs, [:title, :done]) |> validate_required(:title)
end

defmodule Office.Work do
  import Ecto.Query
  alias Office.{Accounts.Scope, Repo, Work.Project, Work.Task}

  def create_project(%Scope{user: user}, attrs) do
    %Project{user_id: user.id} |> Project.changeset(attrs) |> Repo.insert()
  end

  def create_task(%Project{} = project, attrs) do
    %Task{project_id: project.id} |> Task.changeset(attrs) |> Repo.insert()
  end

  def list_projects(%Scope{user: user}) do
    Repo.all(from(p in Project, where: p.user_id == ^user.id, order_by: p.id, preload: :tasks))
  end

  def get_project!(%Scope{user: user}, id), do: Repo.get_by!(Project, id: id, user_id: user.id)

  def get_task!(scope, id) do
    task = Repo.get!(Task, id)
    %{task | project: get_project!(scope, task.project_id)}
  end
end
