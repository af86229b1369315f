defmodule Repairs.MixProject do
  use Mix.Project

  # There are no deps: ERL_LIBS lends this site the compiled ones of another project.
  def project,
    do: [app: :repairs, version: "0.0.0", prune_code_paths: false, consolidate_protocols: false]

  def application do
    [
      mod: {Repairs, []},
      extra_applications: ~w(logger plug phoenix phoenix_html phoenix_live_view lazy_html)a
    ]
  end
end
