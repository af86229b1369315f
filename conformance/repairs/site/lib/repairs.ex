defmodule Repairs do
  @moduledoc "Reads its pages from `pages/` as it runs, so that an edit needs no compiling."
  use Application

  def start(_type, _args) do
    journal = %{id: :journal, start: {Agent, :start_link, [fn -> [] end, [name: __MODULE__]]}}
    Supervisor.start_link([journal, RepairsWeb.Endpoint], strategy: :one_for_one)
  end

  def page(name), do: File.read!("pages/#{name}.html")

  def required(name), do: String.split(File.read!("pages/#{name}.required"))

  def note(what, params) do
    sent = for {name, value} <- flatten(params), do: " #{name}=#{inspect(value)}"
    Agent.update(__MODULE__, &[[what, sent, ?\n] | &1])
  end

  @doc "Writes what the server has received during a test to `sent/`."
  def keep_journal(name) do
    File.mkdir_p!("sent")
    File.write!("sent/#{name}", Agent.get_and_update(__MODULE__, &{Enum.reverse(&1), []}))
  end

  def flatten(params), do: params |> Plug.Conn.Query.encode() |> URI.decode_query()
end

defmodule RepairsWeb.PageLive do
  use Phoenix.LiveView

  def mount(%{"page" => name}, _session, socket),
    do: {:ok, assign(socket, name: name, html: Repairs.page(name))}

  def handle_event("validate", _params, socket), do: {:noreply, socket}

  def handle_event(event, params, socket) do
    Repairs.note(event, params)
    {:noreply, update(socket, :html, &react(&1, event, params, socket.assigns.name))}
  end

  defp react(html, "open", _params, _name),
    do: String.replace(html, ~r/<!--closed (.*?)-->/, "\\1")

  defp react(html, "save", params, name) do
    case Enum.find(Repairs.required(name), &(Repairs.flatten(params)[&1] in [nil, "", "false"])) do
      nil -> ~s(<p id="flash-info" role="alert">Saved</p>) <> html
      param -> String.replace(html, "<!--error #{param}-->", "<p>can't be blank</p>")
    end
  end

  defp react(html, _event, _params, _name), do: html

  def render(assigns),
    do: ~H|<div>{Phoenix.HTML.raw(String.replace(@html, ~r/<!--.*?-->/, ""))}</div>|
end

defmodule RepairsWeb.Page do
  @moduledoc "Shows a page without LiveView, or notes a request."
  import Plug.Conn

  def init(action), do: action

  def call(conn, :show), do: html(conn, Repairs.page(conn.params["page"]))

  def call(conn, name) do
    Repairs.note("#{conn.method} #{name || conn.request_path}", conn.params)
    html(conn, "<p>Done</p>")
  end

  defp html(conn, body), do: conn |> put_resp_content_type("text/html") |> send_resp(200, body)
end

defmodule RepairsWeb.ErrorHTML do
  def render(template, _assigns), do: template
end

defmodule RepairsWeb.Endpoint do
  use Phoenix.Endpoint, otp_app: :repairs

  plug(Plug.Parsers, parsers: [:urlencoded], pass: ["*/*"])
  plug(Plug.Session, store: :cookie, key: "session", signing_salt: "repairs-salt")
  plug(:fetch_session)
  plug(RepairsWeb.Router)
end
