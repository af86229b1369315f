const RESUME = `defp resume(%{status: status} = conn) when status in 300..399 do
  conn |> get(redirected_to(conn, status)) |> resume()
end

defp resume(%{assigns: %{live_module: _}} = conn), do: PhoenixTest.Live.build(conn)
defp resume(conn), do: PhoenixTest.Static.build(conn)`;

/** Private functions for what PhoenixTest 0.2 has no call for, each with those that it calls. */
export const OLD_HELPERS = {
  resume: [RESUME],

  request: [
    `# PhoenixTest 0.2 has no call for this request, so ConnTest sends it.
defp request(session, fun), do: session.conn |> fun.() |> resume()`,
    RESUME,
  ],

  unwrap: [
    `# PhoenixTest 0.2 has no call for this event, so LiveViewTest sends it.
defp unwrap(session, fun) do
  case fun.(session.view) do
    {:error, {_kind, redirect}} ->
      {:ok, conn} = follow_redirect({:error, {:redirect, redirect}}, session.conn)
      resume(conn)

    _html ->
      session
  end
end`,
    RESUME,
  ],
};
