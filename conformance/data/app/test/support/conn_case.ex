defmodule OfficeWeb.ConnCase do
  use ExUnit.CaseTemplate

  using do
    quote do
      @endpoint OfficeWeb.Endpoint
      use OfficeWeb, :verified_routes
      import Plug.Conn
      import Phoenix.ConnTest
      import OfficeWeb.ConnCase
    end
  end

  setup do
    owner = Ecto.Adapters.SQL.Sandbox.start_owner!(Office.Repo, shared: true)
    on_exit(fn -> Ecto.Adapters.SQL.Sandbox.stop_owner(owner) end)
    {:ok, conn: Phoenix.ConnTest.build_conn()}
  end

  def register_and_log_in_user(%{conn: conn}) do
    user = Office.Fixtures.user_fixture()
    %{conn: log_in_user(conn, user), user: user, scope: Office.Accounts.Scope.for_user(user)}
  end

  def log_in_user(conn, user), do: Phoenix.ConnTest.init_test_session(conn, user_id: user.id)
end
