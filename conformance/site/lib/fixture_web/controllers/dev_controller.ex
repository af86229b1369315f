defmodule FixtureWeb.DevController do
  @moduledoc "What only the browser's server has: the mailbox, and the run's own controls."
  use FixtureWeb, :controller

  alias Fixture.{Accounts, Store}

  def mailbox(conn, _params), do: render(conn, :mails, mails: Store.all(:mails))

  @doc "Lists the mails as Swoosh's preview does."
  def mailbox_json(conn, _params) do
    mails =
      for mail <- Enum.reverse(Store.all(:mails)),
          do: %{mail | to: Enum.map(mail.to, &elem(&1, 1))}

    json(conn, %{data: mails})
  end

  @doc "Empties the site, then adds the rows that a developer's database already had."
  def reset(conn, given) do
    Store.reset(1)
    for name <- Map.get(given, "items", []), do: Store.insert(:items, %{name: name})

    for %{"email" => email, "password" => password} <- Map.get(given, "users", []) do
      email |> Accounts.register() |> Accounts.change(password: password, confirmed?: true)
    end

    if id = given["next_id"], do: Store.skip_to(id)
    json(conn, %{})
  end

  def take_journal(conn, _params), do: json(conn, FixtureWeb.Journal.take())

  def mails(assigns) do
    ~H"""
    <h1>Mailbox</h1>
    <p :for={mail <- Enum.take(@mails, -1)}>{mail.subject}: <a href={mail.url}>{mail.url}</a></p>
    <div :for={%{to: [{_name, address}]} <- Enum.take(@mails, -1)}>To: {address}</div>
    """
  end
end
