defmodule Office.Seeds do
  @moduledoc "What the developer's database holds before each flow. The tests' has none of it."
  alias Office.{Accounts, Blog, Crm, Repo, Work}

  def reset do
    for table <- ~w(comments articles tasks projects contacts companies users) do
      Repo.query!("DELETE FROM #{table}")
      # No recorded id is one that a test's record gets.
      Repo.query!("DELETE FROM sqlite_sequence WHERE name = ?", [table])
      Repo.query!("INSERT INTO sqlite_sequence VALUES (?, 40)", [table])
    end

    {:ok, user} = Accounts.register_user(%{email: "dev@example.com", password: "open sesame 42"})
    scope = Accounts.Scope.for_user(user)
    contacts(scope)
    projects(scope)
    articles()
    :ok
  end

  defp contacts(scope) do
    [acme, birch, _] =
      for {name, city} <- [{"Acme Tools", "Oslo"}, {"Birch & Co", "Lyon"}, {"Cobalt", "Porto"}] do
        {:ok, company} = Crm.create_company(%{name: name, city: city, founded_on: "2011-05-17"})
        company.id
      end

    for {name, email, status, budget, company_id} <- [
          {"Noor Haddad", "noor@example.com", :customer, "1200.5", acme},
          {"Ada O'Neill", "ada@mill.example", :lead, "90", birch},
          {"Zoë Brandt", "zoe@example.com", :lead, "15", nil},
          {"Bram Visser", "bram@example.com", :customer, "400", acme},
          {"Yuki Mori", "yuki@example.com", :lead, "30", birch},
          {"Chen Wei", "chen@example.com", :lead, "5000", nil}
        ] do
      attrs = %{name: name, email: email, status: status, budget: budget, company_id: company_id}
      {:ok, _} = Crm.create_contact(scope, attrs)
    end
  end

  defp projects(scope) do
    for {title, tasks} <- [
          {"Garden", [{"Order seeds", false}, {"Mend the fence", true}]},
          {"Move house", [{"Book a van", false}, {"Pack the books", false}]}
        ] do
      {:ok, project} = Work.create_project(scope, %{title: title})
      for {title, done} <- tasks, do: Work.create_task(project, %{title: title, done: done})
    end
  end

  defp articles do
    for title <- ["A week in Lisbon", "Sourdough", "Pruning apple trees"] do
      {:ok, article} = Blog.create_article(%{title: title, published: true})
      Repo.update!(Ecto.Changeset.change(article, likes: 7))

      for body <- ["Thanks for this", "Buy cheap watches"],
          do: Blog.create_comment(%{body: body, article_id: article.id})
    end
  end
end
