defmodule Pipewright.Server do
  @moduledoc """
  A plug around the app's endpoint. It gives each new browser the test's cookies, shows the mail
  that the test adapter got, and passes Pipewright's commands to the test process.
  """

  @storage Swoosh.Adapters.Local.Storage.Memory
  @preview Plug.Swoosh.MailboxPreview
  @compile {:no_warn_undefined,
            [@storage, @preview, Bandit, ThousandIsland, :ranch, Plug, Plug.Conn, Plug.Cowboy] ++
              [Plug.Conn.Cookies, Phoenix.ConnTest]}

  # Not localhost: cookies ignore ports, so ours would replace the development app's.
  @host "127.0.0.1"
  # Marks a browser that has received the test's cookies since the last reset.
  @round "_pipewright"

  def start(nil, _conn, _path, _key), do: {%{}, nil}

  def start(_endpoint, nil, _path, _key),
    do: throw({:refused, "The test has no `conn`. Choose one whose module uses your ConnCase."})

  def start(endpoint, conn, path, key) do
    :ets.new(__MODULE__, [:named_table, :public])
    headers = headers_of(conn, endpoint, path)
    server = %{endpoint: endpoint, headers: headers, key: key, test: self(), was: endpoint.url()}
    port = listen(endpoint.config(:adapter), {__MODULE__, server})
    move(endpoint, port)
    server = Map.put(server, :mail, earlier_mail())
    reset(server)
    {%{origin: "http://#{@host}:#{port}", hasMail: server.mail != []}, server}
  end

  # A session that a test helper put into a conn becomes a cookie only with a response.
  defp headers_of(%{status: nil} = conn, endpoint, path) do
    conn |> Phoenix.ConnTest.dispatch(endpoint, :get, path) |> headers_of(endpoint, path)
  rescue
    error -> throw({:refused, "The test cannot open #{path}: #{Exception.message(error)}"})
  end

  defp headers_of(conn, _endpoint, _path),
    do: Phoenix.ConnTest.recycle(conn, ~w(authorization accept-language)).req_headers

  defp listen(Bandit.PhoenixAdapter, plug) do
    {:ok, pid} = Bandit.start_link(plug: plug, ip: {127, 0, 0, 1}, port: 0, startup_log: false)
    {:ok, {_ip, port}} = ThousandIsland.listener_info(pid)
    port
  end

  defp listen(_cowboy, {plug, options}) do
    {:ok, _} = Plug.Cowboy.http(plug, options, ip: {127, 0, 0, 1}, port: 0, ref: __MODULE__)
    :ranch.get_port(__MODULE__)
  end

  # Links in pages and mail must lead here, and not to the development server.
  defp move(endpoint, port) do
    url = Keyword.merge(endpoint.config(:url), scheme: "http", host: @host, port: port)
    config = for {_key, _value} = pair <- :ets.tab2list(endpoint), do: pair
    config = Map.merge(Map.new(config), %{url: url, static_url: nil, check_origin: true})
    endpoint.config_change([{endpoint, Map.to_list(config)}], [])
  end

  defp earlier_mail do
    Application.put_env(:swoosh, :shared_test_process, self())

    receive do
      {:email, email} -> [email | earlier_mail()]
    after
      0 -> []
    end
  end

  def reset(nil), do: :ok

  def reset(server) do
    :ets.insert(__MODULE__, {:round, "#{System.os_time()}"})

    if Code.ensure_loaded?(@storage) do
      @storage.start()
      @storage.delete_all()
      deliver(server, server.mail)
    end
  end

  def deliver(%{endpoint: endpoint, was: was}, emails) do
    moved = &(&1 && String.replace(&1, "#{was}/", "#{endpoint.url()}/"))

    for %{__struct__: Swoosh.Email} = email <- emails do
      @storage.push(%{
        email
        | text_body: moved.(email.text_body),
          html_body: moved.(email.html_body)
      })
    end
  end

  def init(server), do: server

  def call(%{host: host} = conn, _server) when host != @host,
    do: Plug.Conn.send_resp(conn, 421, "")

  def call(%{method: "POST", path_info: [key, command]} = conn, %{key: key, test: test})
      when command in ~w(reset stop) do
    send(test, {__MODULE__, String.to_atom(command), self()})
    if command == "reset", do: receive(do: ({__MODULE__, :done} -> :ok))
    Plug.Conn.send_resp(conn, 204, "")
  end

  def call(%{path_info: ["dev", "mailbox" | rest]} = conn, _server) do
    if Code.ensure_loaded?(@preview),
      do: Plug.forward(conn, rest, @preview, @preview.init(base_path: "/dev/mailbox")),
      else: Plug.Conn.send_resp(conn, 404, "Pipewright shows only the mail that Swoosh sends.")
  end

  def call(conn, %{endpoint: endpoint, headers: headers}) do
    # Trap exits: Cowboy kills a request when the browser leaves, which mid-query ends the sandbox.
    trapped? = Process.flag(:trap_exit, true)
    {cookies, others} = Enum.split_with(headers, &(elem(&1, 0) == "cookie"))

    conn =
      conn
      |> Plug.Conn.merge_req_headers(others)
      |> with_cookies(cookies)
      |> Plug.Conn.register_before_send(&note_cookies/1)
      |> endpoint.call(endpoint.init([]))

    Process.flag(:trap_exit, trapped?)
    conn
  end

  defp with_cookies(conn, own) do
    round = :ets.lookup_element(__MODULE__, :round, 2)

    if cookies_in(conn.req_headers)[@round] == round do
      conn
    else
      stale = for [name] <- :ets.match(__MODULE__, {{:cookie, :"$1"}}), do: name
      conn = %{conn | req_headers: own ++ Plug.Conn.delete_req_header(conn, "cookie").req_headers}
      given = Map.put(cookies_in(own), @round, round)

      Plug.Conn.register_before_send(conn, fn conn ->
        expired = Map.new(stale, &{&1, %{max_age: 0}})
        cookies = for {name, value} <- given, into: expired, do: {name, %{value: value}}
        %{conn | resp_cookies: Map.merge(cookies, conn.resp_cookies)}
      end)
    end
  end

  defp note_cookies(conn) do
    for {name, _} <- conn.resp_cookies, do: :ets.insert(__MODULE__, {{:cookie, name}})
    conn
  end

  defp cookies_in(headers) do
    for {"cookie", text} <- headers, pair <- Plug.Conn.Cookies.decode(text), into: %{}, do: pair
  end
end
