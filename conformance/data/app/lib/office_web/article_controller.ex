defmodule OfficeWeb.ArticleController do
  @moduledoc "Public pages with slugs, under a path that does not name their schema."
  use OfficeWeb, :controller
  import Ecto.Query
  alias Office.{Blog, Blog.Article, Blog.Comment}

  def index(conn, _params),
    do: page(conn, :list, articles: Repo.all(where(Article, published: true)))

  def show(conn, %{"slug" => slug}) do
    article = Article |> Repo.get_by!(slug: slug, published: true) |> Repo.preload(:comments)
    page(conn, :details, article: article, form: to_form(Comment.changeset(%Comment{}, %{})))
  end

  def like(conn, %{"slug" => slug}) do
    Repo.update_all(where(Article, slug: ^slug), inc: [likes: 1])
    redirect(conn, to: ~p"/read/#{slug}")
  end

  def comment(conn, %{"comment" => attrs}) do
    {:ok, comment} = Blog.create_comment(attrs)
    back(conn, comment, "Comment added")
  end

  def remove_comment(conn, %{"id" => id}),
    do: back(conn, Comment |> Repo.get!(id) |> Repo.delete!(), "Comment removed")

  defp back(conn, comment, message) do
    article = Repo.get!(Article, comment.article_id)
    conn |> put_flash(:info, message) |> redirect(to: ~p"/read/#{article}")
  end

  def list(assigns) do
    ~H"""
    <.main title="Reading room" flash={@flash}>
      <article :for={article <- @articles}>
        <h2><.link href={~p"/read/#{article}"}>{article.title}</.link></h2>
      </article>
    </.main>
    """
  end

  def details(assigns) do
    ~H"""
    <.main title={@article.title} flash={@flash}>
      <p>Likes: {@article.likes}</p>
      <.link href={~p"/read/#{@article}/like"} method="post">Like</.link>
      <ul>
        <li :for={comment <- @article.comments}>
          <p>{comment.body}</p>
          <.link href={~p"/comments/#{comment}"} method="delete">Remove</.link>
        </li>
      </ul>
      <.form for={@form} action={~p"/comments"}>
        <input type="hidden" name="comment[article_id]" value={@article.id} />
        <.input field={@form[:body]} label="Your comment" />
        <button>Send</button>
      </.form>
    </.main>
    """
  end
end
