defmodule Pipewright.Web do
  @moduledoc "The endpoint, its routes and the case template that tests it."
  alias Pipewright.{Compiled, Templates}

  def web_module(endpoint, modules) do
    candidates = Enum.filter(modules, &Compiled.exports?(&1, :router, 0))
    namespace = endpoint |> Module.split() |> Enum.drop(-1) |> Module.concat()
    if namespace in candidates, do: namespace, else: List.first(candidates, namespace)
  end

  def routes(endpoint, modules, roles) do
    routers = Enum.filter(modules, &Compiled.exports?(&1, :__routes__, 0))

    case Enum.find(routers, List.first(routers), &Compiled.mentions?(endpoint, &1)) do
      nil -> []
      router -> Enum.map(router.__routes__(), &route(router, &1, modules, roles))
    end
  end

  defp route(
         router,
         %{verb: verb, path: path, plug: plug, plug_opts: action} = route,
         modules,
         roles
       ) do
    method = verb |> Atom.to_string() |> String.upcase()
    live = route[:metadata][:phoenix_live_view]
    {module, action} = if live, do: {elem(live, 0), elem(live, 1)}, else: {plug, action}
    hooks = Compiled.attempt([], fn -> elem(live, 3).extra.on_mount end)
    own_hooks = Compiled.attempt([], fn -> module.__live__().lifecycle.mount end)

    %{
      method: method,
      path: path,
      module: module,
      action: if(is_atom(action), do: action),
      live: live != nil,
      forward: verb == :* and Compiled.attempt(nil, fn -> router.__forward__(plug) end) != nil,
      pipelines: Compiled.attempt([], fn -> route_info(router, method, path).pipe_through end),
      onMount: Compiled.attempt([], fn -> Enum.map(hooks ++ own_hooks, &hook/1) end),
      sessionKeys: with([] <- session_keys({module, action, 2}, modules), do: nil),
      plugs: with([] <- plugs(module, roles), do: nil),
      textsByRole: with(none when none == %{} <- texts_by_role(module, roles), do: nil)
    }
  end

  defp session_keys(action, modules) do
    for {{:., _, [Plug.Conn, :put_session]}, _, [_, key, _]} when is_atom(key) or is_binary(key) <-
          Macro.prewalker(Compiled.bodies(action, modules)),
        String.ends_with?("#{key}", "_id"),
        uniq: true,
        do: key
  end

  defp plugs(controller, roles) do
    clauses = Compiled.clauses({controller, :phoenix_controller_pipeline, 2})

    for {_, _, _, body} <- clauses,
        node <- Macro.prewalker(body),
        {{module, name, 2}, _} <- [Compiled.call(node, controller)],
        plug = if(name == :call, do: inspect(module), else: Atom.to_string(name)),
        String.contains?(String.downcase(plug), roles),
        uniq: true,
        do: plug
  end

  defp texts_by_role(module, roles) do
    names = for kind <- ~w(HTML View), do: String.replace_suffix("#{module}", "Controller", kind)
    modules = Enum.uniq([module | Enum.map(names, &String.to_atom/1)])
    Compiled.once({:texts, module}, %{}, fn -> Templates.texts_by_role(modules, roles) end)
  end

  defp route_info(router, method, path),
    do: apply(Phoenix.Router, :route_info, [router, method, path, "localhost"])

  defp hook(%{id: {module, name}}) when is_atom(name), do: "#{inspect(module)}.#{name}"
  defp hook(%{id: {module, _}}), do: inspect(module)

  @doc """
  The case templates that give a test a `conn`, each with whether it has `~p`. The plainest comes
  first: that with the fewest imports.
  """
  def test_cases(support) do
    ExUnit.start(autorun: false)

    cases =
      for module <- Enum.sort(support),
          Compiled.exports?(module, :__ex_unit__, 2),
          macro_exported?(module, :__using__, 1),
          Compiled.mentions?(module, :conn) do
        imports = Compiled.attempt([], fn -> imports_from(module) end)
        {length(imports), module, Enum.any?(imports, fn {_, names} -> {:sigil_p, 2} in names end)}
      end

    for {_, module, verified?} <- Enum.sort_by(cases, &{not elem(&1, 2), &1}),
        do: {module, verified?}
  end

  defp imports_from(test_case) do
    body =
      quote do
        use unquote(test_case)
        __ENV__.functions ++ __ENV__.macros
      end

    {:module, _, _, imports} = Module.create(Module.concat(Pipewright, test_case), body, __ENV__)
    imports
  end

  @doc "The port in development, which `config/runtime.exs` may set too."
  def port(app, endpoint, config_path) do
    runtime_path = Path.join(Path.dirname(config_path), "runtime.exs")

    Enum.find_value([runtime_path, config_path], fn path ->
      Compiled.attempt(nil, fn ->
        config = Config.Reader.read!(path, env: :dev, target: :host)[app][endpoint]
        port = config[:http][:port] || config[:https][:port]
        port |> to_string() |> String.to_integer()
      end)
    end)
  end
end
