defmodule FixtureWeb.Pages do
  @moduledoc "The markup that flows bring with them. The run writes it into `pages/`."
  use FixtureWeb, :html

  embed_templates "pages/*"

  def flow(assigns), do: apply(__MODULE__, String.to_existing_atom(assigns.page), [assigns])
end
