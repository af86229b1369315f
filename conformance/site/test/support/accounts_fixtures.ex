defmodule Fixture.AccountsFixtures do
  @moduledoc "Offers what the fixtures of `phx.gen.auth` do."
  alias Fixture.Accounts

  def unique_user_email, do: "user#{System.unique_integer([:positive])}@example.com"

  def valid_user_password, do: "the fixture's password"

  def unconfirmed_user_fixture(attrs \\ %{}) do
    Accounts.register(attrs[:email] || unique_user_email())
  end

  # Like the generated one, it leaves a mail waiting and sets no password.
  def user_fixture(attrs \\ %{}) do
    user = unconfirmed_user_fixture(attrs)

    send(
      self(),
      {:email,
       %{
         subject: "Earlier mail",
         html_body: nil,
         text_body: "http://localhost/users/log-in/spent"
       }}
    )

    Accounts.change(user, confirmed?: true)
  end

  def set_password(user), do: Accounts.change(user, password: valid_user_password())

  def generate_user_magic_link_token(user), do: {Accounts.new_token(user), nil}
end
