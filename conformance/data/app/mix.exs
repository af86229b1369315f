defmodule Office.MixProject do
  use Mix.Project

  # There are no deps: ERL_LIBS lends this app the compiled ones of another project.
  def project do
    [
      app: :office,
      version: "0.0.0",
      elixirc_paths: if(Mix.env() == :test, do: ["lib", "test/support"], else: ["lib"]),
      prune_code_paths: false,
      consolidate_protocols: false
    ]
  end

  def application do
    test_only = if Mix.env() == :test, do: [:ex_unit, :lazy_html, :ex_machina], else: []

    [
      mod: {Office.Application, []},
      extra_applications:
        [:logger, :plug, :phoenix, :phoenix_html, :phoenix_live_view, :phoenix_pubsub, :bandit] ++
          [:ecto, :ecto_sql, :ecto_sqlite3, :phoenix_ecto, :decimal, :bcrypt_elixir] ++ test_only
    ]
  end
end
