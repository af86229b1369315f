defmodule FixtureWeb.NoteController do
  use FixtureWeb, :controller

  alias Fixture.Store

  def index(conn, _params), do: render(conn, :list, notes: Store.all(:notes))

  def show(conn, %{"id" => id}), do: render(conn, :one, note: Store.get!(:notes, id))

  def new(conn, _params), do: render(conn, :editor, note: %{}, error: nil)

  def edit(conn, %{"id" => id}),
    do: render(conn, :editor, note: Store.get!(:notes, id), error: nil)

  def create(conn, %{"note" => params}), do: save(conn, %{}, params["name"], &Store.insert/2)

  def update(conn, %{"id" => id, "note" => params}) do
    save(conn, Store.get!(:notes, id), params["name"], &Store.update/2)
  end

  def delete(conn, %{"id" => id}) do
    Store.delete(:notes, Store.get!(:notes, id))
    conn |> put_flash(:info, "Note deleted") |> redirect(to: "/notes")
  end

  defp save(conn, note, blank, _write) when blank in [nil, ""] do
    render(conn, :editor, note: Map.put(note, :name, blank), error: "can't be blank")
  end

  defp save(conn, note, name, write) do
    note = write.(:notes, Map.put(note, :name, name))
    conn |> put_flash(:info, "Note saved") |> redirect(to: "/notes/#{note.id}")
  end

  def list(assigns) do
    ~H"""
    <.page title="Notes" flash={@flash}>
      <a href="/notes/new">New note</a>
      <table>
        <tbody id="notes">
          <tr :for={note <- @notes}>
            <td phx-click={JS.navigate("/notes/#{note.id}")}>{note.name}</td>
            <td>
              <a href={"/notes/#{note.id}/edit"}>Edit</a>
              <.link href={"/notes/#{note.id}"} method="delete" data-confirm="Sure?">Delete</.link>
            </td>
          </tr>
        </tbody>
      </table>
    </.page>
    """
  end

  def one(assigns) do
    ~H"""
    <.page title={"Note #{@note.id}"} flash={@flash}>
      <p>{@note.name}</p>
      <a href="/notes">All notes</a>
      <a href={"/notes/#{@note.id}/edit"}>Edit note</a>
    </.page>
    """
  end

  def editor(assigns) do
    ~H"""
    <.page title="Note" flash={@flash}>
      <.form for={%{}} action={Path.join("/notes", "#{@note[:id]}")} method={if @note[:id], do: "put", else: "post"}>
        <.field label="Name" name="note[name]" value={@note[:name]} error={@error} />
        <button>Save note</button>
      </.form>
    </.page>
    """
  end
end
