defmodule FixtureWeb do
  @moduledoc false

  defmacro __using__(:verified_routes) do
    quote do
      use Phoenix.VerifiedRoutes, endpoint: FixtureWeb.Endpoint, router: FixtureWeb.Router
    end
  end

  defmacro __using__(:html) do
    quote do
      use Phoenix.Component
      import FixtureWeb.Components, warn: false
      alias Phoenix.LiveView.JS, warn: false
    end
  end

  defmacro __using__(:live_view) do
    quote do
      use Phoenix.LiveView
      import FixtureWeb.Components, warn: false
      alias Phoenix.LiveView.JS, warn: false
    end
  end

  defmacro __using__(:controller) do
    quote do
      use Phoenix.Controller, formats: [:html], layouts: []
      use FixtureWeb, :html
      import Plug.Conn

      # Controllers here hold their own templates.
      plug :put_view, html: __MODULE__
    end
  end
end
