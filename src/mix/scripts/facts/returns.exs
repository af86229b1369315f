defmodule Pipewright.Returns do
  @moduledoc """
  Finds which schema's record a function returns, by following values through its compiled code.
  Nothing is run. A value is `{:built, schema}`, `{:saved, schema}`, `{:given, schema}` for a
  record that was passed in, `{:ok, value}` or nil.
  """
  alias Pipewright.Compiled

  # The functions of these modules return their first argument, changed.
  @passing [Ecto.Changeset, ExMachina, Kernel, Map, :maps]

  @doc "`project` has the sets `modules` and `repos`."
  def of({_, _, arity} = function, project),
    do: run(function, List.duplicate(nil, arity), project)

  defp run({module, _, _} = function, values, project) do
    Compiled.once({:returns, function, values}, nil, fn ->
      best(Compiled.clauses(function), fn {_, head, _, body} ->
        scope = %{module: module, project: project, vars: %{}}
        scope = head |> Enum.zip(values) |> Enum.reduce(scope, fn {p, v}, s -> bind(s, p, v) end)
        value(body, scope)
      end)
    end)
  end

  defp value({:__block__, _, [_ | _] = statements}, scope) do
    {earlier, [last]} = Enum.split(statements, -1)
    value(last, Enum.reduce(earlier, scope, &step/2))
  end

  defp value({:=, _, [_, right]}, scope), do: value(right, scope)
  defp value({:ok, inner}, scope), do: with({_, _} = found <- value(inner, scope), do: ok(found))
  defp value({name, _, context}, scope) when is_atom(context), do: scope.vars[name]
  defp value({:%, _, [_, {:%{}, _, [{:|, _, [base, _]}]}]}, scope), do: value(base, scope)
  defp value({:%{}, _, [{:|, _, [base, _]}]}, scope), do: value(base, scope)
  defp value({:%, _, [struct, _]}, _scope), do: built(struct)
  defp value({:fn, _, clauses}, scope), do: branches(clauses, nil, scope)
  defp value({:cond, _, [[do: clauses]]}, scope), do: branches(clauses, nil, scope)
  defp value({:try, _, [blocks]}, scope), do: value(blocks[:do], scope)

  defp value({:case, _, [subject, [do: clauses]]}, scope),
    do: branches(clauses, value(subject, scope), scope)

  defp value({:with, _, parts}, scope) do
    {steps, [blocks]} = Enum.split(parts, -1)
    value(blocks[:do], Enum.reduce(steps, scope, &step/2))
  end

  # What `then/2` expands to.
  defp value({{:., _, [{:fn, _, clauses}]}, _, [argument]}, scope),
    do: branches(clauses, value(argument, scope), scope)

  defp value(node, scope) do
    with {function, args} <- Compiled.call(node, scope.module), do: called(function, args, scope)
  end

  defp called({Kernel, name, _}, [struct | _], _)
       when name in [:struct, :struct!] and is_atom(struct),
       do: built(struct)

  defp called({Ecto, :build_assoc, _}, [owner, name | _], scope) when is_atom(name) do
    with {state, schema} when state != :ok <- value(owner, scope),
         %{related: related} <- schema.__schema__(:association, name) do
      {:built, related}
    else
      _ -> nil
    end
  end

  defp called({:erlang, :element, 2}, [2, tuple], scope), do: unwrap(value(tuple, scope))

  defp called({module, name, _} = function, args, %{project: project} = scope) do
    cond do
      module in project.repos -> from_repo(name, value(List.first(args), scope))
      module in @passing -> value(List.first(args), scope)
      factory = factory_for(function, args) -> of(factory, project)
      module in project.modules -> run(function, Enum.map(args, &value(&1, scope)), project)
      true -> nil
    end
  end

  defp factory_for({module, :build, _}, [name | _]) when is_atom(name) do
    Enum.find([{module, :"#{name}_factory", 0}, {module, :"#{name}_factory", 1}], fn function ->
      Compiled.clauses(function) != []
    end)
  end

  defp factory_for(_function, _args), do: nil

  defp from_repo(:insert, {:built, schema}), do: {:ok, {:saved, schema}}
  defp from_repo(:insert!, {:built, schema}), do: {:saved, schema}
  defp from_repo(name, {_, _} = value) when name in [:transaction, :update], do: ok(value)
  defp from_repo(name, value) when name in [:transact, :preload, :reload!, :update!], do: value
  defp from_repo(_name, _value), do: nil

  defp built(struct), do: if(Compiled.schema?(struct), do: {:built, struct})

  defp ok({:ok, _}), do: nil
  defp ok(value), do: {:ok, value}

  defp unwrap({:ok, value}), do: value
  defp unwrap(_value), do: nil

  defp branches(clauses, subject, scope) do
    best(clauses, fn {:->, _, [head, body]} ->
      value(body, bind(scope, List.first(head), subject))
    end)
  end

  # Prefer a branch that saves a record to one that fails.
  defp best(branches, evaluate) do
    values = branches |> Enum.map(evaluate) |> Enum.reject(&is_nil/1)
    Enum.find(values, List.first(values), &match?({:saved, _}, unwrap(&1) || &1))
  end

  defp step({operator, _, [pattern, right]}, scope) when operator in [:=, :<-],
    do: bind(scope, pattern, value(right, scope))

  defp step(_statement, scope), do: scope

  # A variable that is rebound to an unknown value is assumed to hold the same record, as in `{:ok,
  # {user, _}} = confirm(user)`.
  defp bind(scope, {:=, _, [{:%, _, [struct, _]}, variable]}, nil),
    do: bind(scope, variable, if(Compiled.schema?(struct), do: {:given, struct}))

  defp bind(scope, _pattern, nil), do: scope
  defp bind(scope, {:ok, inner}, value), do: bind(scope, inner, unwrap(value))

  defp bind(scope, {:=, _, [left, right]}, value),
    do: scope |> bind(left, value) |> bind(right, value)

  defp bind(scope, {:when, _, [pattern | _]}, value), do: bind(scope, pattern, value)

  defp bind(scope, {name, _, context}, value) when is_atom(context),
    do: put_in(scope.vars[name], value)

  defp bind(scope, _pattern, _value), do: scope
end
