/** Private functions for what PhoenixHtmldriver has no call for. */
export const DRIVER_HELPERS = {
  send_request: `# The driver keeps CSRF protection on, so the page's own token goes along.
defp send_request(session, method, path, params) do
  tokens =
    Floki.attribute(session.document, "meta[name=csrf-token]", "content") ++
      Floki.attribute(session.document, "input[name=_csrf_token]", "value") ++
      Floki.attribute(session.document, "[data-csrf]", "data-csrf")

  params = Map.put(params, "_csrf_token", List.first(tokens))
  PhoenixHtmldriver.Session.request(session, method, path, params)
end`,

  stay_after: `# The browser stayed on its page, so the session does too, with any new cookies.
defp stay_after(session, fun) do
  %{response: response, cookies: cookies} = fun.(session)
  assert response.status < 400
  %{session | cookies: cookies}
end`,

  visit_logged_in: `# visit/2 would discard the logged-in conn, so ConnTest makes the first request.
defp visit_logged_in(conn, path) do
  response = get(conn, path)

  session = %PhoenixHtmldriver.Session{
    conn: conn,
    endpoint: @endpoint,
    response: response,
    path: response.request_path,
    cookies: PhoenixHtmldriver.CookieJar.extract(response),
    document: Floki.parse_document!(response.resp_body)
  }

  case get_resp_header(response, "location") do
    [location] -> visit(session, location)
    [] -> session
  end
end`,
};
