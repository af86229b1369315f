defmodule Fixture.MixProject do
  use Mix.Project

  # There are no deps: ERL_LIBS lends this site the compiled ones of another project.
  def project do
    [
      app: :fixture,
      version: "0.0.0",
      elixirc_paths: if(Mix.env() == :test, do: ["lib", "test/support"], else: ["lib"]),
      prune_code_paths: false,
      consolidate_protocols: false
    ]
  end

  def application do
    parser = if Code.ensure_loaded?(LazyHTML), do: :lazy_html, else: :floki
    test_only = if Mix.env() == :test, do: [:ex_unit, parser], else: []

    [
      mod: {Fixture.Application, []},
      extra_applications:
        [:logger, :plug, :phoenix, :phoenix_html, :phoenix_live_view, :phoenix_pubsub] ++
          test_only
    ]
  end
end
