defmodule Pipewright.Schemas do
  @moduledoc "The project's schemas, with each field's constraints from changesets and migrations."
  alias Pipewright.{Compiled, Source, Validations}

  def all(project, makers, migrations, reads) do
    schemas = project.modules |> Enum.filter(&Compiled.schema?/1) |> Enum.sort()
    by_table = schemas |> Enum.reverse() |> Map.new(&{&1.__schema__(:source), &1})
    columns = migrations |> Enum.flat_map(&columns/1) |> Enum.reduce(%{}, &merge_column/2)

    for schema <- schemas do
      source = schema.__schema__(:source)
      associations = Enum.flat_map(schema.__schema__(:associations), &association(schema, &1))
      changeset = changeset(schema, makers)
      required = names_given(changeset, :validate_required, 1)
      cast = names_given(changeset, :cast, 2)
      virtual = schema.__schema__(:virtual_fields)

      fields =
        for name <- schema.__schema__(:fields) ++ virtual do
          owner = Enum.find(associations, &(&1.kind == :belongs_to and &1.key == name))
          column = columns[{source, schema.__schema__(:field_source, name)}]
          table = column[:references]

          type = type(schema.__changeset__()[name])

          rules =
            if type.type == :string,
              do: Validations.of(changeset, schema, name, project.modules),
              else: %{}

          Map.merge(Map.merge(type, rules), %{
            name: name,
            default:
              with(
                default when default != nil <- Map.get(struct(schema), name),
                do: inspect(default)
              ),
            required: name in required || nil,
            uncast: (cast != [] and name not in cast) || nil,
            notNull: (column[:null] == false and not Map.has_key?(column, :default)) || nil,
            generated: name in generated(schema) || nil,
            virtual: name in virtual || nil,
            parent: owner[:schema] || (table && by_table[table]),
            assumed: (owner && assumed?(owner.name, schema, schemas, reads)) || nil
          })
        end

      %{
        module: schema,
        source: source,
        primaryKey: schema.__schema__(:primary_key),
        param: param(schema),
        fields: fields,
        associations: associations
      }
    end
  end

  # Whether a template reads the association without checking it. `post.author` applies to posts,
  # and `item.author`, where no schema has that name, to every schema with an author.
  defp assumed?(association, schema, schemas, reads) do
    names? = &String.ends_with?(Macro.underscore(&1), "#{&2}")

    Enum.any?(reads, fn {holder, name} ->
      name == association and not ("#{holder}" =~ ~r/^assigns$|scope$/) and
        (names?.(schema, holder) or not Enum.any?(schemas, &names?.(&1, holder)))
    end)
  end

  defp type({:array, inner}),
    do: inner |> type() |> then(&Map.merge(&1, %{type: :array, of: &1.type}))

  defp type({:embed, %{related: schema}}), do: %{type: :embed, of: schema}
  defp type({:parameterized, module, params}), do: type({:parameterized, {module, params}})

  defp type({:parameterized, {Ecto.Enum, %{mappings: mappings}}}),
    do: %{type: :enum, values: Keyword.keys(mappings)}

  defp type({:parameterized, {module, _}}), do: %{type: module}
  defp type(type) when is_tuple(type), do: %{type: elem(type, 0)}
  defp type(type), do: %{type: type || :any}

  defp association(schema, name) do
    case schema.__schema__(:association, name) do
      %{__struct__: Ecto.Association.BelongsTo, related: related, owner_key: key} ->
        [%{name: name, kind: :belongs_to, schema: related, key: key}]

      %{__struct__: Ecto.Association.Has, related: related, related_key: key, cardinality: count} ->
        [%{name: name, kind: :"has_#{count}", schema: related, key: key}]

      %{__struct__: Ecto.Association.ManyToMany, related: related} ->
        [%{name: name, kind: :many_to_many, schema: related}]

      _through ->
        []
    end
  end

  defp generated(schema) do
    id = with {name, _, _} <- schema.__schema__(:autogenerate_id), do: name
    [id | Enum.flat_map(schema.__schema__(:autogenerate), &elem(&1, 0))]
  end

  # The changeset code that runs when the context creates a record.
  defp changeset(schema, makers) do
    starts =
      case Enum.find(makers, &(&1.kind == :context and &1.schema == schema)) do
        %{module: module, name: name, arguments: arguments} -> [{module, name, length(arguments)}]
        nil -> for {_, :changeset, _} = function <- Compiled.public(schema), do: function
      end

    for {module, _, _} = start <- starts, do: Compiled.bodies(start, [module, schema])
  end

  # The fields in one argument of a changeset function, as in `@required ++ @optional`.
  defp names_given(code, function, position) do
    for {{:., _, [Ecto.Changeset, ^function]}, _, args} <- Macro.prewalker(code),
        name <- Macro.prewalker(Enum.at(args, position)),
        is_atom(name) and name != nil,
        do: name
  end

  # The field that URLs use: fill each field with its own name, and see which `to_param` returns.
  defp param(schema) do
    names = Map.new(schema.__schema__(:fields), &{&1, Atom.to_string(&1)})

    param =
      Compiled.attempt(nil, fn -> apply(Phoenix.Param, :to_param, [struct(schema, names)]) end)

    if param in Map.values(names), do: param
  end

  # A generated `references` column has no association, so only its migration names the parent.
  defp columns(migration) do
    for {verb, _, [{:table, _, [table | _]}, [do: body]]} <-
          Macro.prewalker(Source.read(migration)),
        verb in [:create, :create_if_not_exists, :alter],
        {change, _, [column, type | rest]} <- Macro.prewalker(body),
        change in [:add, :add_if_not_exists, :modify] and name?(table) and name?(column) do
      options = for {key, value} <- List.wrap(List.first(rest)), into: %{}, do: {key, value}
      {{to_string(table), :"#{column}"}, Map.merge(options, references(type))}
    end
  end

  defp references({:references, _, [table | _]}) when is_atom(table) or is_binary(table),
    do: %{references: to_string(table)}

  defp references(_type), do: %{}

  defp name?(node), do: is_atom(node) or is_binary(node)

  defp merge_column({key, column}, columns),
    do: Map.update(columns, key, column, &Map.merge(&1, column))
end
