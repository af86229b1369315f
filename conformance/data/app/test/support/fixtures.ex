defmodule Office.Fixtures do
  @moduledoc "In several styles: some take a keyword list, one needs a map, one takes its parent."
  alias Office.{Accounts, Blog, Crm, Work}

  defp unique(word), do: "#{word}#{System.unique_integer([:positive])}"

  def valid_user_password, do: "a fixture's password"

  def user_fixture(attrs \\ %{}) do
    defaults = %{email: "#{unique("user")}@example.com", password: valid_user_password()}
    {:ok, user} = Accounts.register_user(Enum.into(attrs, defaults))
    user
  end

  def company_fixture(attrs \\ %{}) do
    {:ok, company} = Crm.create_company(Map.merge(%{name: "a company", city: "a city"}, attrs))
    company
  end

  def contact_fixture(scope, attrs \\ %{}) do
    defaults = %{name: "a contact", email: "#{unique("contact")}@example.com", status: :customer}
    {:ok, contact} = Crm.create_contact(scope, Enum.into(attrs, defaults))
    contact
  end

  def project_fixture(scope, attrs \\ %{}) do
    {:ok, project} = Work.create_project(scope, Enum.into(attrs, %{title: "a project"}))
    project
  end

  def task_fixture(project, attrs \\ %{}) do
    {:ok, task} = Work.create_task(project, Enum.into(attrs, %{title: "a task", done: true}))
    task
  end

  def article_fixture(attrs \\ %{}) do
    {:ok, article} = Blog.create_article(Enum.into(attrs, %{title: unique("a"), published: true}))
    article
  end

  def comment_fixture(attrs \\ %{}) do
    attrs =
      attrs
      |> Enum.into(%{body: "a comment"})
      |> Map.put_new_lazy(:article_id, fn -> article_fixture().id end)

    {:ok, comment} = Blog.create_comment(attrs)
    comment
  end
end
