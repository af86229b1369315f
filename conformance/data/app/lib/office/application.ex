defmodule Office.Repo do
  use Ecto.Repo, otp_app: :office, adapter: Ecto.Adapters.SQLite3
end

defmodule Office.Application do
  @moduledoc false
  use Application

  @impl true
  def start(_type, _args) do
    migrate = &Ecto.Migrator.run(&1, :up, all: true, log: false)
    {:ok, _, _} = Ecto.Migrator.with_repo(Office.Repo, migrate)
    children = [Office.Repo, {Phoenix.PubSub, name: Office.PubSub}, OfficeWeb.Endpoint]
    Supervisor.start_link(children, strategy: :one_for_one)
  end

  @doc "Prints the port, then serves until standard input closes."
  def serve do
    {:ok, {_ip, port}} = OfficeWeb.Endpoint.server_info(:http)
    IO.puts("Serving on port #{port}")
    IO.read(:eof)
  end
end
