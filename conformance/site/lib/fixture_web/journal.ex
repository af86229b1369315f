defmodule FixtureWeb.Journal do
  @moduledoc """
  Notes what the server receives, alike from a browser and from a test.

  What must differ between the two is noted by its meaning: a record's id by the record's name,
  and an account's address, password or token by the account's number.
  """
  alias Fixture.Store
  alias Phoenix.LiveView.UploadConfig

  def take, do: Store.take(:journal)

  def attach do
    events = [
      [:phoenix, :live_view, :handle_params, :start],
      [:phoenix, :live_view, :handle_event, :start],
      [:phoenix, :live_component, :handle_event, :start]
    ]

    :telemetry.attach_many(__MODULE__, events, &__MODULE__.note_live/4, nil)
  end

  # A browser reaches a live page with or without a request, so its connection is noted instead.
  def note_request(%{private: %{phoenix_live_view: _}} = conn, _opts), do: conn

  def note_request(conn, _opts) do
    params = Map.drop(conn.params, Map.keys(conn.path_params))
    note("#{conn.method} #{path(conn.request_path)}", params)
    conn
  end

  def note_live([_, _, :handle_params, _], _measures, %{socket: socket, uri: uri}, _config) do
    %{path: path, query: query} = URI.parse(uri)

    params = Plug.Conn.Query.decode(query || "")

    cond do
      Phoenix.LiveView.connected?(socket) -> note("LIVE #{path(path)}", params)
      # Some test libraries never connect, so a test's first render is noted as well.
      not Application.get_env(:fixture, :dev?) -> note("RENDER #{path(path)}", params)
      true -> :ok
    end
  end

  def note_live([_, _, :handle_event, _], _measures, %{socket: socket} = meta, _config) do
    receiver = meta |> Map.get(:component, socket.view) |> Module.split() |> List.last()
    # LiveViewTest adds an empty param for a live file input, and no call avoids that.
    uploads = for {name, %UploadConfig{}} <- socket.assigns[:uploads] || [], do: {"#{name}", ""}
    params = Map.reject(meta.params, &(&1 in uploads))
    note(String.trim("EVENT #{meta.event} to #{receiver} #{socket.assigns[:name]}"), params)
  end

  def note(what, params), do: Store.append(:journal, %{what: what, params: plain(nil, params)})

  @doc "A file's name, and for an image its format."
  def file(name, path) do
    case File.read!(path) do
      <<0x89, "PNG", _::binary>> -> "#{name}, a PNG"
      <<0xFF, 0xD8, _::binary>> -> "#{name}, a JPEG"
      <<"GIF8", _::binary>> -> "#{name}, a GIF"
      _other -> name
    end
  end

  defp path(path) do
    case String.split(path, "/") do
      ["", "users", "log-in", token] -> "/users/log-in/#{plain("token", token)}"
      segments -> Enum.map_join(segments, "/", &plain("id", &1))
    end
  end

  defp plain(_key, %Plug.Upload{filename: name, path: path}), do: "<file #{file(name, path)}>"
  defp plain(_key, %{} = map), do: Map.new(map, fn {key, value} -> {key, plain(key, value)} end)
  defp plain(key, list) when is_list(list), do: Enum.map(list, &plain(key, &1))
  defp plain(_key, ""), do: ""
  defp plain("email", email), do: account(Fixture.Accounts.by_email(email)) || email
  defp plain("token", token), do: account(Fixture.Accounts.by_token(token)) || token
  # A test may make up its own password. `SessionController` notes whether it was the right one.
  defp plain("password" <> _, _password), do: "<password>"

  defp plain("id", id) do
    row = Enum.find_value([:items, :notes, :products, :posts, :tasks], &Store.find(&1, :id, id))
    if row, do: "<#{row[:name] || row.title}>", else: id
  end

  defp plain(_key, value), do: value

  defp account(nil), do: nil
  defp account(user), do: "<user #{Enum.find_index(Store.all(:users), &(&1.id == user.id)) + 1}>"
end
