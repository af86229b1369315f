defmodule FixtureWeb.Router do
  use Phoenix.Router, helpers: false

  import Phoenix.LiveView.Router
  import FixtureWeb.Auth, only: [fetch_user: 2, require_user: 2]
  import FixtureWeb.Journal, only: [note_request: 2]

  pipeline :browser do
    plug :accepts, ["html"]
    plug :fetch_session
    plug :fetch_live_flash
    plug :put_root_layout, html: {FixtureWeb.Components, :root}
    plug :protect_from_forgery
    plug :fetch_user
  end

  pipeline :bare do
    plug :accepts, ["html"]
    plug :fetch_session
  end

  pipeline :noted do
    plug :note_request
  end

  pipeline :members do
    plug :require_user
  end

  scope "/", FixtureWeb do
    pipe_through [:browser, :noted]

    get "/", PageController, :arrive
    get "/download", PageController, :download
    post "/theme", PageController, :theme
    match :*, "/static/:flow", PageController, :show
    match :*, "/to/:place", PageController, :arrive
    resources "/notes", NoteController

    live "/live/:flow", PageLive
    live "/late", LateLive
    live "/items", ItemIndexLive
    live "/items/new", ItemFormLive, :new
    live "/items/:id/edit", ItemFormLive, :edit

    live "/users/register", RegisterLive
    live "/users/log-in", LoginLive
    live "/users/log-in/:token", ConfirmLive
    post "/users/log-in", SessionController, :create
    delete "/users/log-out", SessionController, :delete
  end

  scope "/", FixtureWeb do
    pipe_through [:browser, :noted, :members]

    live_session :members do
      live "/users/settings", SettingsLive
    end

    post "/users/update-password", SessionController, :update_password
  end

  scope "/desk", FixtureWeb.Desk do
    pipe_through [:browser, :noted]

    live "/products", ProductLive.Index
    live "/products/new", ProductLive.Form
    live "/products/:id", ProductLive.Show
    live "/products/:id/edit", ProductLive.Form
    live "/tasks", TaskLive
    get "/posts/export", PostController, :export
    post "/posts/invite", PostController, :invite
    post "/posts/:id/publish", PostController, :publish
    resources "/posts", PostController
  end

  # These have no layout, so that the markup in question is all there is.
  scope "/question", FixtureWeb do
    pipe_through :bare

    get "/static", PageController, :question
    live "/live", QuestionLive
  end

  if Application.compile_env!(:fixture, :dev?) do
    scope "/dev", FixtureWeb do
      pipe_through :browser
      get "/mailbox", DevController, :mailbox
    end

    scope "/dev", FixtureWeb do
      get "/mailbox/json", DevController, :mailbox_json
      post "/reset", DevController, :reset
      post "/take-journal", DevController, :take_journal
    end
  end
end
