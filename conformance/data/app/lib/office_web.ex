defmodule OfficeWeb do
  @moduledoc false

  defmacro __using__(:verified_routes) do
    quote do
      use Phoenix.VerifiedRoutes, endpoint: OfficeWeb.Endpoint, router: OfficeWeb.Router
    end
  end

  defmacro __using__(:controller) do
    quote do
      use Phoenix.Controller, formats: [:html]
      use OfficeWeb, :verified_routes
      import Phoenix.Component, only: [sigil_H: 2, form: 1, link: 1, to_form: 1, to_form: 2]
      import OfficeWeb.Components
      alias Office.Repo

      # A controller's templates are its own functions.
      defp page(conn, template, assigns) do
        conn |> put_view(html: __MODULE__) |> render(template, assigns)
      end
    end
  end

  defmacro __using__(:live_view) do
    quote do
      use Phoenix.LiveView
      use OfficeWeb, :verified_routes
      import OfficeWeb.Components
      alias Office.Repo
      alias Phoenix.LiveView.JS
    end
  end
end
