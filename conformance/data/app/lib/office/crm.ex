defmodule Office.Crm.Company do
  use Ecto.Schema
  import Ecto.Changeset

  @primary_key {:id, :binary_id, autogenerate: true}
  schema "companies" do
    field :name, :string
    field :city, :string
    field :founded_on, :date
  end

  def changeset(company, attrs) do
    company |> cast(attrs, [:name, :city, :founded_on]) |> validate_required([:name, :city])
  end
end

defmodule Office.Crm.Contact do
  use Ecto.Schema
  import Ecto.Changeset

  schema "contacts" do
    field :name, :string
    field :email, :string
    field :status, Ecto.Enum, values: [:lead, :customer], default: :lead
    field :budget, :decimal
    field :user_id, :id
    belongs_to :company, Office.Crm.Company, type: :binary_id
  end

  def changeset(contact, attrs) do
    contact
    |> cast(attrs, [:name, :email, :status, :budget, :company_id])
    |> validate_required([:name, :email])
    |> validate_format(:email, ~r/^\S+@\S+$/)
    |> unique_constraint(:email)
  end
end

defmodule Office.Crm do
  import Ecto.Query
  alias Office.{Accounts.Scope, Crm.Company, Crm.Contact, Repo}

  @page_size 4

  def create_company(attrs), do: %Company{} |> Company.changeset(attrs) |> Repo.insert()

  def create_contact(%Scope{user: user}, attrs) do
    %Contact{user_id: user.id} |> Contact.changeset(attrs) |> Repo.insert()
  end

  def get_contact!(%Scope{user: user}, id) do
    Contact |> Repo.get_by!(id: id, user_id: user.id) |> Repo.preload(:company)
  end

  @doc "One page of contacts, and whether there is a next."
  def list_contacts(%Scope{user: user}, params) do
    order = if params["sort"] == "budget", do: [desc: :budget], else: [asc: :name]
    skipped = (String.to_integer(params["page"] || "1") - 1) * @page_size
    query = from(c in Contact, where: c.user_id == ^user.id, order_by: ^order, preload: :company)
    all = params |> Enum.reduce(query, &filter/2) |> Repo.all() |> Enum.drop(skipped)
    {Enum.take(all, @page_size), length(all) > @page_size}
  end

  defp filter({_name, ""}, query), do: query
  defp filter({"status", status}, query), do: where(query, status: ^status)
  defp filter({"company_id", id}, query), do: where(query, company_id: ^id)

  defp filter({"q", text}, query),
    do: where(query, [c], like(c.name, ^"%#{text}%") or like(c.email, ^"%#{text}%"))

  defp filter(_other, query), do: query
end
