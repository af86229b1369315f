# Collects the facts in src/project/facts.ts. `mix run --no-start` runs it in the test environment.
Code.require_file("shared.exs", __DIR__)

for file <- ~w(compiled formatter returns templates validations records schemas web) do
  Code.require_file("facts/#{file}.exs", __DIR__)
end

defmodule Pipewright.Facts do
  alias Pipewright.{Compiled, Exchange, Formatter, Records, Schemas, Templates, Web}

  def main do
    apps = apps()
    modules = Enum.flat_map(apps, & &1.modules)
    repos = Enum.filter(modules, &Compiled.behaviour?(&1, Ecto.Repo))
    support = Enum.flat_map(apps, & &1.support)
    project = %{modules: MapSet.new(modules), support: MapSet.new(support), repos: repos}

    app = web_app(apps, Exchange.input("folder"))
    endpoint = endpoint(app)
    web_module = endpoint && Web.web_module(endpoint, app.modules)
    test_cases = Web.test_cases(app.support)
    {test_case, verified?} = List.first(test_cases, {nil, false})
    config = Path.relative_to_cwd(Mix.Project.config()[:config_path] || "config/config.exs")
    migrations = for app <- apps, do: Path.join(app.folder, "priv/*/migrations")
    makers = Records.makers(project)
    libraries = libraries() |> Map.drop(Enum.map(apps, & &1.name))

    web = Enum.filter(app.modules -- app.support, &String.starts_with?("#{&1}", "#{web_module}."))
    migration_files = Enum.flat_map(migrations, &Path.wildcard("#{&1}/*.exs"))
    schemas = Schemas.all(project, makers, migration_files, Templates.unguarded(web))

    facts = %{
      app: app.name,
      appFolder: app.folder,
      elixir: System.version(),
      libraries: libraries,
      webModule: web_module,
      endpoint: endpoint,
      port: endpoint && Web.port(app.name, endpoint, config),
      testCase: test_case,
      testCases: Keyword.keys(test_cases),
      verifiedRoutes: verified?,
      testFolder: test_folder(app, web_module),
      configured: for({name, _} <- libraries, Application.get_env(name, :endpoint), do: name),
      repos: for(repo <- repos, do: %{module: repo, adapter: repo.__adapter__()}),
      routes: if(endpoint, do: Web.routes(endpoint, app.modules, roles(schemas)), else: []),
      schemas: schemas,
      makers: makers,
      helpers: Records.helpers(test_case, makers),
      scopes: with([] <- Enum.flat_map(apps, &scopes(&1.name)), do: own_scopes(modules))
    }

    local =
      for %{scm: Mix.SCM.Path, opts: opts} <- Mix.Dep.cached(), do: Path.join(opts[:dest], "lib")

    settings =
      for app <- apps, name <- ~w(mix.exs .formatter.exs), do: Path.join(app.folder, name)

    sources = settings ++ Enum.flat_map(apps, & &1.sources)

    watched =
      [Path.dirname(config) | sources] ++ local ++ Enum.flat_map(migrations, &Path.wildcard/1)

    Exchange.result(%{
      facts: facts,
      usualFormat: for(app <- apps, Formatter.usual?(app.folder), do: app.folder),
      watched: Enum.map(watched, &Path.relative_to_cwd/1)
    })
  end

  # Possible roles: the boolean fields and enum values of schemas that look like accounts.
  defp roles(schemas) do
    for %{fields: fields} <- schemas,
        Enum.any?(fields, &("#{&1.name}" =~ ~r/password|email/)),
        field <- fields,
        role <- if(field.type == :boolean, do: [field.name], else: field[:values] || []),
        uniq: true,
        do: String.replace_prefix("#{role}", "is_", "")
  end

  defp apps do
    case Mix.Project.apps_paths() do
      nil ->
        [app(".")]

      paths ->
        for {name, folder} <- Enum.sort(paths),
            do: Mix.Project.in_project(name, folder, fn _ -> app(folder) end)
    end
  end

  defp app(folder) do
    config = Mix.Project.config()
    Application.load(config[:app])
    modules = Application.spec(config[:app], :modules) || []
    tests = config[:test_paths] || ["test"]
    in_tests = for path <- tests, do: Path.expand(path) <> "/"

    %{
      name: config[:app],
      folder: folder,
      modules: modules,
      support: Enum.filter(modules, &String.starts_with?(source_of(&1), in_tests)),
      sources: for(path <- config[:elixirc_paths], do: Path.join(folder, path)),
      tests: List.first(tests, "test")
    }
  end

  # Matches the path's tail: in a copied project, modules not recompiled still name the old folder.
  defp source_of(module) do
    parts = Compiled.attempt([], fn -> Path.split("#{module.module_info(:compile)[:source]}") end)

    tails =
      for count <- (length(parts) - 1)..1//-1,
          do: Path.expand(Path.join(Enum.take(parts, -count)))

    Enum.find(tails, "", &File.regular?/1)
  end

  # An umbrella may have several endpoints. Prefer the app in the user's current folder.
  defp web_app(apps, folder) do
    with_endpoint = Enum.filter(apps, &endpoint/1)
    Enum.find(with_endpoint, &(&1.folder == folder)) || hd(with_endpoint ++ apps)
  end

  defp endpoint(app) do
    app.modules |> Enum.sort() |> Enum.find(&Compiled.behaviour?(&1, Phoenix.Endpoint))
  end

  defp test_folder(app, web_module) do
    web = if web_module, do: Macro.underscore(web_module), else: ""

    [app.folder, app.tests, web, "features"]
    |> Path.join()
    |> Path.expand()
    |> Path.relative_to_cwd()
  end

  defp libraries do
    for {name, _} <- Mix.Project.deps_paths(),
        Application.load(name),
        version = Application.spec(name, :vsn),
        into: %{},
        do: {name, to_string(version)}
  end

  # Finds `Scope` modules by name, since projects before Phoenix 1.8 do not configure their scopes.
  defp own_scopes(modules) do
    for module <- modules,
        String.ends_with?("#{module}", ".Scope"),
        Compiled.exports?(module, :for_user, 1) do
      %{
        name: :user,
        default: true,
        module: module,
        accessPath: [],
        schemaKey: :user_id,
        schemaTable: :users,
        build: :for_user
      }
    end
  end

  defp scopes(app) do
    for {name, scope} when is_list(scope) <- List.wrap(Application.get_env(app, :scopes)),
        Keyword.keyword?(scope) and scope[:module] do
      %{
        name: name,
        default: scope[:default] == true,
        module: scope[:module],
        assignKey: scope[:assign_key],
        accessPath: scope[:access_path] || [],
        schemaKey: scope[:schema_key],
        schemaTable: scope[:schema_table],
        routePrefix: scope[:route_prefix],
        fixtures: scope[:test_data_fixture],
        setup: scope[:test_setup_helper],
        build: if(Compiled.exports?(scope[:module], :"for_#{name}", 1), do: "for_#{name}")
      }
    end
  end
end

Pipewright.Facts.main()
