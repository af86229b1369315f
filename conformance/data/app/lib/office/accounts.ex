defmodule Office.Accounts.User do
  use Ecto.Schema
  import Ecto.Changeset

  schema "users" do
    field :email, :string
    field :password, :string, virtual: true
    field :hashed_password, :string
  end

  def changeset(user, attrs) do
    changeset = user |> cast(attrs, [:email, :password]) |> validate_required([:email, :password])
    hash = Bcrypt.hash_pwd_salt(get_change(changeset, :password) || "")
    put_change(changeset, :hashed_password, hash)
  end
end

defmodule Office.Accounts.Scope do
  defstruct [:user]

  def for_user(user), do: %__MODULE__{user: user}
end

defmodule Office.Accounts do
  alias Office.{Accounts.User, Repo}

  def register_user(attrs), do: %User{} |> User.changeset(attrs) |> Repo.insert()

  def authenticate(email, password) do
    user = Repo.get_by(User, email: email)
    if user && Bcrypt.verify_pass(password, user.hashed_password), do: user
  end
end
