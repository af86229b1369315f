defmodule OfficeWeb.Router do
  use Phoenix.Router, helpers: false
  import Phoenix.LiveView.Router
  import OfficeWeb.Auth, only: [fetch_scope: 2, require_user: 2]

  pipeline :browser do
    plug :fetch_session
    plug :fetch_live_flash
    plug :protect_from_forgery
    plug :put_root_layout, html: {OfficeWeb.Components, :root}
    plug :put_format, "html"
    plug :fetch_scope
  end

  scope "/", OfficeWeb do
    pipe_through :browser

    get "/enter", AccountController, :new
    post "/enter", AccountController, :enter
    delete "/logout", AccountController, :leave
    resources "/companies", CompanyController, except: [:new, :create]
    get "/read", ArticleController, :index
    get "/read/:slug", ArticleController, :show
    post "/read/:slug/like", ArticleController, :like
    post "/comments", ArticleController, :comment
    delete "/comments/:id", ArticleController, :remove_comment
  end

  scope "/", OfficeWeb do
    pipe_through [:browser, :require_user]

    get "/account", AccountController, :edit
    put "/account", AccountController, :update

    live_session :user, on_mount: OfficeWeb.Auth do
      live "/contacts", ContactLive.Index
      live "/contacts/new", ContactLive.Form
      live "/contacts/:id", ContactLive.Show
      live "/contacts/:id/edit", ContactLive.Form
      live "/board", BoardLive
      live "/projects/:project_id/tasks/:id/edit", TaskLive
    end
  end

  post "/dev/reset", OfficeWeb.AccountController, :reset
end
