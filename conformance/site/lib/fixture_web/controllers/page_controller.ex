defmodule FixtureWeb.PageController do
  use FixtureWeb, :controller

  def show(%{method: "GET"} = conn, %{"flow" => page} = params) do
    render(conn, :flow, page: page, params: params)
  end

  def show(conn, params), do: arrive(conn, params)

  @doc "Takes any link or form."
  def arrive(%{method: "GET"} = conn, params) do
    if theme = get_session(conn, :theme), do: FixtureWeb.Journal.note("THEME #{theme}", %{})
    render(conn, :place, title: String.capitalize(params["place"] || "home"))
  end

  def arrive(conn, _params), do: conn |> put_flash(:info, "Received") |> redirect(to: "/to/done")

  def theme(conn, %{"theme" => theme}), do: conn |> put_session(:theme, theme) |> json(%{})

  def question(conn, _params) do
    html(conn, ["<!DOCTYPE html><main>", Fixture.Store.all(:markup), "</main>"])
  end

  def download(conn, _params), do: send_download(conn, {:binary, "a,b\n"}, filename: "report.csv")

  def flow(assigns) do
    ~H"""
    <.page title="Static page" flash={@flash}>{FixtureWeb.Pages.flow(assigns)}</.page>
    """
  end

  def place(assigns) do
    ~H"""
    <.page title={@title} flash={@flash} />
    """
  end
end
