defmodule Office.Repo.Migrations.CreateTables do
  use Ecto.Migration

  def change do
    create table(:users) do
      add :email, :string, null: false
      add :hashed_password, :string, null: false
    end

    create table(:companies, primary_key: false) do
      add :id, :binary_id, primary_key: true
      add :name, :string, null: false
      add :city, :string
      add :founded_on, :date
    end

    create table(:contacts) do
      add :name, :string, null: false
      add :email, :string, null: false
      add :status, :string, null: false
      add :budget, :decimal
      add :user_id, references(:users), null: false
      add :company_id, references(:companies, type: :binary_id, on_delete: :nilify_all)
    end

    create table(:projects) do
      add :title, :string, null: false
      add :user_id, references(:users), null: false
    end

    create table(:tasks) do
      add :title, :string, null: false
      add :done, :boolean, null: false
      add :project_id, references(:projects, on_delete: :delete_all), null: false
    end

    create table(:articles) do
      add :title, :string, null: false
      add :slug, :string, null: false
      add :published, :boolean, null: false
      add :likes, :integer, null: false
    end

    create table(:comments) do
      add :body, :string, null: false
      add :article_id, references(:articles), null: false
    end

    create unique_index(:users, [:email])
    create unique_index(:contacts, [:email])
    create unique_index(:articles, [:slug])
  end
end
