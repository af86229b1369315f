defmodule Pipewright.Ending do
  @moduledoc "A test's state after its last statement. See src/project/continuation.ts."

  alias Pipewright.{Layout, Variables}

  @compile {:no_warn_undefined, [:telemetry, Phoenix.LiveViewTest]}
  @sessions [PhoenixTest.Live, PhoenixTest.Static]

  def watch do
    if Code.ensure_loaded?(:telemetry) do
      event = [:phoenix, :router_dispatch, :stop]
      :telemetry.attach(__MODULE__, event, &__MODULE__.note_request/4, self())
    end
  end

  def note_request(_event, _measurements, %{conn: conn}, test) do
    if self() == test,
      do: Process.put(:pipewright_requests, [{length(values()), conn} | requests()])
  end

  @doc "Called with the value of each statement."
  def note(value), do: Process.put(:pipewright_values, [value | values()])

  defp values, do: Process.get(:pipewright_values, [])
  defp requests, do: Process.get(:pipewright_requests, [])

  @doc "Returns the test's final state, and the conn whose login the next steps will have."
  def describe(%{statements: statements, head: head}, binding, context, env) do
    own = Enum.reject(binding, fn {name, _} -> String.starts_with?("#{name}", "_") end)
    unused = Enum.reject(context, fn {key, _} -> Keyword.has_key?(binding, key) end)
    unused = Enum.filter(unused, fn {key, _} -> is_atom(key) and "#{key}" =~ ~r/^[a-z]\w*$/ end)
    variables = own ++ unused
    {holder, statement} = last_holder(statements, binding)
    {page, conn} = page(holder, statement, statements, variables)

    {Map.merge(page, %{
       path: path(holder),
       head: head,
       imports: Enum.uniq(Keyword.keys(env.functions ++ env.macros)),
       variables: Keyword.keys(binding),
       contextKeys: Keyword.keys(unused),
       records: Variables.held(variables)
     }), conn}
  end

  # The session, view or response that the test used last, and the statement that used it.
  defp last_holder(statements, binding) do
    {requested, _conn} = List.first(requests(), {0, nil})

    statements
    |> Enum.drop(requested)
    |> Enum.reverse()
    |> Enum.zip(values())
    |> Enum.find_value({nil, nil}, fn {statement, value} ->
      named = for name <- Layout.variables(statement), do: binding[name]
      holder = Enum.find_value([value | named], &holder/1)
      holder && {holder, Map.put(statement, :value, value)}
    end)
  end

  defp holder(%{__struct__: struct} = session) when struct in @sessions, do: session
  defp holder(%{__struct__: Plug.Conn, status: status} = conn) when status != nil, do: conn

  defp holder(%{__struct__: Phoenix.LiveViewTest.View} = view),
    do: if(Process.alive?(view.pid), do: view)

  defp holder({:error, {kind, %{to: to}}}) when kind in [:redirect, :live_redirect], do: {:to, to}
  defp holder({:ok, value}), do: holder(value)
  defp holder({:ok, value, _html}), do: holder(value)
  defp holder(_other), do: nil

  defp page(%{__struct__: struct} = session, statement, statements, variables)
       when struct in @sessions do
    same =
      &(is_struct(&1, struct) and
          Map.drop(&1, [:current_operation]) == Map.drop(session, [:current_operation]))

    last? = statement.span == List.last(statements).span
    open? = last? and Layout.pipeline?(statement) and statement.value == session
    variable = if not open?, do: name_of(variables, same)
    # Input that the test has typed but not submitted cannot be passed to the browser.
    typed? = match?(%{active_form: %{id: id}} when id != nil, session)

    {%{
       holder: :session,
       variable: variable,
       statement: if(!variable, do: Map.put(statement.span, :open, open?)),
       html: if(not typed?, do: html(Map.get(session, :view) || session.conn))
     }, session.conn}
  end

  defp page(%{__struct__: Phoenix.LiveViewTest.View} = view, _statement, statements, variables) do
    {_ref, topic, _pid} = view.proxy

    root? =
      &(is_struct(&1, Phoenix.LiveViewTest.View) and &1.proxy == view.proxy and
          "lv:#{&1.id}" == topic)

    variable = name_of(variables, root?)
    {login, conn} = login(statements, variables)
    html = variable && html(variables[variable])
    {Map.merge(login, %{holder: :view, variable: variable, html: html}), conn}
  end

  defp page(holder, _statement, statements, variables) do
    if variable = is_struct(holder, Plug.Conn) && name_of(variables, &(&1 == holder)) do
      {%{holder: :conn, variable: variable, conn: variable, html: html(holder)}, holder}
    else
      login(statements, variables)
    end
  end

  # Finds a conn with the last request's login. The test may not have bound one to a variable.
  defp login(statements, variables) do
    {index, last} = List.first(requests(), {0, nil})
    same? = &(is_struct(&1, Plug.Conn) and (last == nil or same_login?(&1, last)))
    later = statements |> Enum.drop(index + 1) |> Enum.flat_map(&Layout.variables/1)
    name = if :conn in later, do: :logged_in_conn, else: :conn

    cond do
      variable = name_of(variables, same?) ->
        {%{conn: variable}, variables[variable]}

      split = last && Layout.name_conn(Enum.at(statements, index), name) ->
        {%{conn: name, split: split}, last}

      true ->
        conn = if is_struct(variables[:conn], Plug.Conn), do: variables[:conn]
        {%{conn: conn && :conn, loginLost: last != nil}, conn}
    end
  end

  # A recycled conn has its session in a cookie, which only the endpoint can read.
  defp same_login?(%{status: nil, private: private} = conn, last)
       when not is_map_key(private, :plug_session) do
    cookies = &for({"cookie", value} <- &1.req_headers, do: value)
    if cookies.(conn) == [], do: session(last) == %{}, else: cookies.(conn) == cookies.(last)
  end

  defp same_login?(conn, last),
    do:
      Map.take(session(last), Map.keys(session(conn))) == session(conn) and
        (session(conn) != %{} or session(last) == %{})

  defp session(conn),
    do: Map.drop(conn.private[:plug_session] || %{}, ~w(_csrf_token phoenix_flash user_return_to))

  defp name_of(variables, matches?) do
    names = for {name, value} <- variables, matches?.(value), do: name
    Enum.find(names, &(&1 in [:conn, :session, :view])) || List.first(names)
  end

  defp html(%{__struct__: Phoenix.LiveViewTest.View} = view),
    do: Phoenix.LiveViewTest.render(view)

  defp html(%{status: 200, resp_body: body}) when body != nil do
    text = IO.iodata_to_binary(body)
    if String.valid?(text), do: text
  end

  defp html(_conn), do: nil

  defp path(%{__struct__: PhoenixTest.Live, view: view}), do: path(view)
  defp path(%{__struct__: PhoenixTest.Static, conn: conn}), do: path(conn)
  defp path({:to, to}), do: local(to)

  defp path(%{__struct__: Phoenix.LiveViewTest.View, proxy: {_ref, _topic, pid}}) do
    {:ok, url} = GenServer.call(pid, :url)
    local(url)
  end

  # A form's response has no URL to visit, so fall back to the last page that has one.
  defp path(conn) do
    conns = List.wrap(conn) ++ Enum.map(requests(), &elem(&1, 1))
    Enum.find_value(conns, "/", &(location(&1) || address(&1)))
  end

  defp location(%{status: status, resp_headers: headers}) do
    with true <- status in 300..399,
         {_, to} <- List.keyfind(headers, "location", 0),
         do: local(to)
  end

  defp address(%{method: "GET", status: 200} = conn),
    do: local("#{conn.request_path}?#{conn.query_string}")

  defp address(_conn), do: nil

  defp local(url) do
    %{path: path, query: query} = URI.parse(url)
    if query in [nil, ""], do: path || "/", else: "#{path}?#{query}"
  end
end
