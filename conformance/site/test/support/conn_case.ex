defmodule FixtureWeb.ConnCase do
  @moduledoc "Offers what the ConnCase of a generated app with authentication does."
  use ExUnit.CaseTemplate

  # The browser's records count from 1, so a test that leans on a recorded id fails.
  @first_id 7001

  using do
    quote do
      @endpoint FixtureWeb.Endpoint

      use FixtureWeb, :verified_routes

      import Plug.Conn
      import Phoenix.ConnTest
      import FixtureWeb.ConnCase
    end
  end

  setup context do
    isolate(context)
    {:ok, conn: Phoenix.ConnTest.build_conn()}
  end

  @doc "Empties the store, and reports what the site receives during the test."
  def isolate(%{file: file}) do
    Fixture.Store.reset(@first_id)
    on_exit(fn -> Fixture.Report.received(file, FixtureWeb.Journal.take()) end)
  end

  def register_and_log_in_user(%{conn: conn}) do
    user = Fixture.AccountsFixtures.user_fixture()
    %{conn: log_in_user(conn, user), user: user, scope: %{user: user}}
  end

  def log_in_user(conn, user), do: Phoenix.ConnTest.init_test_session(conn, user_id: user.id)
end
