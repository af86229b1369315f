defmodule OfficeWeb.CompanyController do
  @moduledoc "Public pages with UUIDs, whose rows have no DOM id."
  use OfficeWeb, :controller
  import Ecto.Query
  alias Office.Crm.Company

  def index(conn, params) do
    query = from(c in Company, where: like(c.city, ^"%#{params["q"]}%"), order_by: c.name)
    page(conn, :list, companies: Repo.all(query))
  end

  def show(conn, %{"id" => id}), do: page(conn, :details, company: Repo.get!(Company, id))

  def edit(conn, %{"id" => id}),
    do: page(conn, :editor, form: to_form(Company.changeset(Repo.get!(Company, id), %{})))

  def update(conn, %{"id" => id, "company" => attrs}) do
    case Company |> Repo.get!(id) |> Company.changeset(attrs) |> Repo.update() do
      {:ok, company} ->
        conn |> put_flash(:info, "Company saved") |> redirect(to: ~p"/companies/#{company}")

      {:error, changeset} ->
        page(conn, :editor, form: to_form(changeset))
    end
  end

  def delete(conn, %{"id" => id}) do
    company = Company |> Repo.get!(id) |> Repo.delete!()
    conn |> put_flash(:info, "#{company.name} was deleted") |> redirect(to: ~p"/companies")
  end

  def list(assigns) do
    ~H"""
    <.main title="Companies" flash={@flash}>
      <form action={~p"/companies"} method="get">
        <label for="q">Search by city</label>
        <input id="q" name="q" /><button>Search</button>
      </form>
      <table>
        <thead><tr><th>Company</th><th>City</th><th></th></tr></thead>
        <tbody>
          <tr :for={company <- @companies}>
            <td>{company.name}</td>
            <td>{company.city}</td>
            <td>
              <.link href={~p"/companies/#{company}"}>Show</.link>
              <.link href={~p"/companies/#{company}/edit"}>Edit</.link>
              <.link href={~p"/companies/#{company}"} method="delete">Delete</.link>
            </td>
          </tr>
        </tbody>
      </table>
    </.main>
    """
  end

  def details(assigns) do
    ~H"""
    <.main title={@company.name} flash={@flash}>
      <p><strong>City:</strong> {@company.city}</p>
      <p><strong>Founded on:</strong> {@company.founded_on}</p>
      <.link href={~p"/companies/#{@company}/edit"}>Edit</.link>
    </.main>
    """
  end

  def editor(assigns) do
    ~H"""
    <.main title="Edit company" flash={@flash}>
      <.form for={@form} action={~p"/companies/#{@form.data}"}>
        <.input field={@form[:name]} label="Name" />
        <.input field={@form[:city]} label="City" />
        <button>Save</button>
      </.form>
    </.main>
    """
  end
end
