defmodule FixtureWeb.Desk.PostController do
  use FixtureWeb, :controller
  import Fixture.Switch
  import FixtureWeb.Desk.Components
  alias Fixture.{Desk, Store}

  @extra %{id: 0, title: "House rules", author: "Staff", body: "Be kind", published: "true"}

  def index(conn, params) do
    {posts, next} = Desk.list(:posts, params)
    render(conn, :list, rows: Enum.map(with_extra(posts, @extra), &{nil, &1}), next: next, query: params["q"])
  end

  def show(conn, %{"id" => id}), do: render(conn, :one, post: Desk.get!(:posts, id))
  def new(conn, _params), do: edit_form(conn, Desk.blank(:posts), [])
  def edit(conn, %{"id" => id}), do: edit_form(conn, Store.get!(:posts, id), [])
  def create(conn, %{"post" => params}), do: save(conn, Desk.blank(:posts), params)
  def update(conn, %{"id" => id, "post" => params}), do: save(conn, Store.get!(:posts, id), params)

  def delete(conn, %{"id" => id}) do
    Desk.delete(:posts, Store.get!(:posts, id))
    conn |> put_flash(:info, "Post deleted") |> redirect(to: "/desk/posts")
  end

  def publish(conn, %{"id" => id}) do
    [Store.get!(:posts, id)]
    |> alter("posts-publish-nothing", fn _ -> [] end)
    |> alter("posts-publish-all", fn _ -> Store.all(:posts) end)
    |> Enum.each(&Store.update(:posts, %{&1 | published: "true"}))

    conn |> put_flash(:info, "Done") |> redirect(to: "/desk/posts")
  end

  def export(conn, _params) do
    csv = Store.all(:posts) |> Enum.map_join(&"#{&1.title}\n") |> alter("download-empty", fn _ -> "" end)
    name = alter("posts.csv", "download-wrong-name", fn _ -> "export.txt" end)
    if on?("download-shows-page"), do: html(conn, csv), else: send_download(conn, {:binary, csv}, filename: name)
  end

  def invite(conn, %{"email" => email}) do
    to = alter(email, "mail-wrong-address", fn _ -> "admin@example.com" end)
    mail = %{to: [{"", to}], subject: "Write for us", html_body: nil, text_body: "Join in."}
    if not on?("mail-not-sent"), do: Fixture.Accounts.deliver(mail, "/desk/posts")
    conn |> put_flash(:info, "Invitation sent") |> redirect(to: "/desk/posts")
  end

  defp save(conn, post, params) do
    post = Desk.cast(:posts, post, params)

    case Desk.save(:posts, post) do
      {:ok, %{id: id}} ->
        place = alter(id, "posts-save-leads-to-form", fn _ -> "new" end)
        conn |> put_flash(:info, "Post saved") |> redirect(to: "/desk/posts/#{place}")

      {:error, errors} ->
        edit_form(conn, post, errors)
    end
  end

  defp edit_form(conn, post, errors), do: render(conn, :editor, form: %{as: "post", record: post, errors: errors})

  def list(assigns) do
    ~H"""
    <.screen title="Posts" flash={@flash}>
      <a href="/desk/posts/new">New post</a>
      <a href="/desk/posts?sort=title">By title</a>
      <a href="/desk/posts/export">Export</a>
      <form action="/desk/posts">
        <.field label="Search" name="q" value={@query} />
        <button>Find</button>
      </form>
      <.table id="posts" rows={@rows}>
        <:col :let={post} label="Title">{post.title}</:col>
        <:col :let={post} label="Author">{post.author}</:col>
        <:col :let={post} label="State">{if post.published == "true", do: "Public", else: "Draft"}</:col>
        <:action :let={post}>
          <a href={"/desk/posts/#{post.id}"}>Show</a>
          <a href={"/desk/posts/#{post.id}/edit"}>Edit</a>
          <.link href={"/desk/posts/#{post.id}/publish"} method="post">Publish</.link>
          <.link href={"/desk/posts/#{post.id}"} method="delete" data-confirm="Sure?">Delete</.link>
        </:action>
      </.table>
      <a :if={@next} href={"/desk/posts?page=#{@next}"}>Next</a>
      <.form for={%{}} action="/desk/posts/invite">
        <.field label="Guest's email" name="email" type="email" />
        <button>Invite</button>
      </.form>
    </.screen>
    """
  end

  def one(assigns) do
    ~H"""
    <.screen title={"Post #{@post.id}"} flash={@flash}>
      <.details>
        <:item title="Title">{@post.title}</:item>
        <:item title="Author">{@post.author}</:item>
        <:item title="Body">{@post.body}</:item>
        <:item title="Published">{@post.published}</:item>
      </.details>
      <a href="/desk/posts">All posts</a>
    </.screen>
    """
  end

  def editor(assigns) do
    ~H"""
    <.screen title="Post" flash={@flash}>
      <.form for={%{}} action={Path.join("/desk/posts", "#{@form.record[:id]}")} method={if @form.record[:id], do: "put", else: "post"}>
        <.input form={@form} field={:title} />
        <.input form={@form} field={:author} />
        <.input form={@form} field={:body} type="textarea" />
        <.input form={@form} field={:published} type="checkbox" />
        <button>Save post</button>
      </.form>
    </.screen>
    """
  end
end
