defmodule Office.Factory do
  use ExMachina.Ecto, repo: Office.Repo
  alias Office.{Accounts, Blog, Crm, Work}

  def user_factory,
    do: %Accounts.User{email: sequence(:email, &"user#{&1}@example.com"), hashed_password: "none"}

  def company_factory, do: %Crm.Company{name: "a company", city: "a city"}

  def contact_factory do
    email = sequence(:email, &"contact#{&1}@example.com")
    %Crm.Contact{name: "a contact", email: email, company: build(:company)}
  end

  def project_factory, do: %Work.Project{title: "a project", user: build(:user)}
  def task_factory, do: %Work.Task{title: "a task", project: build(:project)}
  def article_factory, do: %Blog.Article{title: "an article", slug: sequence("article")}
  def comment_factory, do: %Blog.Comment{body: "a comment", article: build(:article)}
end
