defmodule Office.Blog.Article do
  use Ecto.Schema
  import Ecto.Changeset

  @derive {Phoenix.Param, key: :slug}
  schema "articles" do
    field :title, :string
    field :slug, :string
    field :published, :boolean, default: false
    field :likes, :integer, default: 0
    has_many :comments, Office.Blog.Comment
  end

  def changeset(article, attrs) do
    changeset = cast(article, attrs, [:title, :published])
    slug = String.replace(String.downcase(get_field(changeset, :title) || ""), ~r/\W+/, "-")
    changeset |> put_change(:slug, slug) |> validate_required([:title, :slug])
  end
end

defmodule Office.Blog.Comment do
  use Ecto.Schema
  import Ecto.Changeset

  schema "comments" do
    field :body, :string
    belongs_to :article, Office.Blog.Article
  end

  def changeset(comment, attrs) do
    comment |> cast(attrs, [:body, :article_id]) |> validate_required([:body, :article_id])
  end
end

defmodule Office.Blog do
  alias Office.{Blog.Article, Blog.Comment, Repo}

  def create_article(attrs), do: %Article{} |> Article.changeset(attrs) |> Repo.insert()
  def create_comment(attrs), do: %Comment{} |> Comment.changeset(attrs) |> Repo.insert()
end
