import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test, vi } from "vitest";
import { openProject } from "../../src/workspace/open.ts";
import { mixFile, projectWith } from "../support/project.ts";

const IN_UMBRELLA = ', build_path: "../../_build"';

test("a compiled umbrella is asked for its facts, and again only when it has changed", async () => {
  const { root, project, write } = projectWith(
    {
      "mix.exs": mixFile("Platform", undefined, ', apps_path: "apps"'),
      "config/config.exs": `import Config
        config :storefront, Shop.Site.Endpoint, http: [port: if(config_env() == :dev, do: 4321, else: 1)]
        config :storefront, :scopes, user: [default: true, module: Shop.Scope, test_setup_helper: :sign_in]`,
      "apps/accounts/mix.exs": mixFile("Accounts", "accounts", IN_UMBRELLA),
      "apps/storefront/mix.exs": mixFile("Storefront", "storefront", IN_UMBRELLA),
      "apps/storefront/lib/endpoint.ex":
        "defmodule Shop.Site.Endpoint do\n  @behaviour Phoenix.Endpoint\nend\n",
      "apps/storefront/test/support/cases.ex": `
        defmodule Shop.DataCase, do: use(ExUnit.CaseTemplate)

        defmodule Shop.RequestCase do
          use ExUnit.CaseTemplate
          setup do: {:ok, conn: :new}
          def sign_in(%{conn: conn}), do: %{conn: {conn, :signed_in}, user: :ada}
          def visit(conn, %URI{} = uri, _options \\\\ []), do: {conn, uri}
        end`,
    },
    "apps/accounts",
  );
  const { facts, defaults, problem } = await project.info();
  expect([project.root, problem]).toEqual([root, undefined]);
  expect(defaults).toMatchObject({ module: "Shop.Site", testCase: "Shop.RequestCase" });
  expect(facts).toMatchObject({
    app: "storefront",
    port: 4321,
    testCases: ["Shop.RequestCase"],
    verifiedRoutes: false,
    testFolder: "apps/storefront/test/shop/site/features",
    scopes: [{ name: "user", default: true, module: "Shop.Scope", setup: "sign_in" }],
    helpers: [
      { name: "sign_in", provides: ["conn", "user"] },
      {
        name: "visit",
        arguments: [
          { name: "conn", optional: false },
          { name: "uri", struct: "URI" },
          { name: "options", optional: true },
        ],
      },
    ],
  });

  vi.stubEnv("PATH", "");
  const again = () => openProject(join(root, "apps/accounts")).info();
  expect((await again()).facts).toEqual(facts);
  write("apps/storefront/lib/new.ex", "");
  expect(await again()).toEqual({ problem: "Elixir was not found on the PATH.", defaults: {} });
});

test("a function's code says which record it makes, whatever its name", async () => {
  const { project } = projectWith({
    "mix.exs": mixFile("Shop", "shop"),
    // Only the reflection functions that Ecto would define, since CI has no Ecto.
    "lib/shop.ex": `
      defmodule Shop.Repo do
        @behaviour Ecto.Repo
        def __adapter__, do: Shop.Adapter
        def insert(record), do: {:ok, record}
      end

      for {module, table} <- [{Shop.Firm, "firms"}, {Shop.Person, "people"}] do
        defmodule module do
          defstruct [:name, :firm_id]
          def __schema__(:source), do: unquote(table)
          def __schema__(:fields), do: [:name, :firm_id]
          def __schema__(:autogenerate_id), do: nil
          def __schema__(_), do: []
          def __schema__(:field_source, name), do: name
          def __changeset__, do: %{name: :string, firm_id: :id}
        end
      end

      defmodule Shop.Crm do
        alias Shop.{Firm, Person, Repo}
        def create_report(attrs), do: {:ok, attrs}
        def create_firm(attrs), do: hd([Repo.insert(struct(Firm, attrs))])
        def found(attrs), do: %Firm{} |> Map.merge(attrs) |> Repo.insert()

        def hire(%Firm{} = _firm, attrs) do
          with {:ok, person} <- Repo.insert(struct(Person, attrs)), do: {:ok, person}
        end
      end`,
    "priv/repo/migrations/1_people.exs":
      "create table(:people) do\n  add :firm_id, references(:firms)\nend",
    "test/support/samples.ex": `
      defmodule Shop.Samples do
        def someone(attrs \\\\ %{}) do
          {:ok, firm} = Shop.Crm.found(%{})
          {:ok, person} = Shop.Crm.hire(firm, Enum.into(attrs, %{name: "Ada"}))
          person
        end

        def person_fixture, do: :nothing
      end`,
  });
  const { facts } = await project.info();
  expect(facts.makers).toMatchObject([
    // Its result cannot be followed, but it reaches the Repo.
    { kind: "context", name: "create_firm", schema: "Shop.Firm" },
    { kind: "context", name: "found", schema: "Shop.Firm" },
    {
      kind: "context",
      name: "hire",
      schema: "Shop.Person",
      arguments: [{ struct: "Shop.Firm" }, {}],
    },
    { kind: "fixture", name: "someone", schema: "Shop.Person", defaults: ["name"] },
  ]);
  expect(facts.schemas[1].fields[1]).toEqual({ name: "firm_id", type: "id", parent: "Shop.Firm" });
});

test("a project that does not compile still tells its module and libraries", async () => {
  const entry = (name, version, needs = "") =>
    `"${name}": {:hex, :${name}, "${version}", "ab", [:mix], [${needs}], "hexpm", "cd"},\n`;
  const deps = `[
      {:phoenix, "~> 1.8"},
      # {:test_dispatch, "~> 0.3"},
      {:phoenix_test_playwright, "~> 0.9", only: :test}
    ]`;
  const { root, project } = projectWith({
    "mix.exs": `\ufeff${mixFile("Platform", "platform").replace("[]", deps).replaceAll("\n", "\r\n")}`,
    "mix.lock": `%{${entry("test_dispatch", "0.3.3")}${entry("phoenix_test", "0.9.1")}${entry("phoenix_test_playwright", "0.9.0", '{:phoenix_test, "~> 0.8", [optional: false]}')}}`,
    "lib/endpoint.ex": "defmodule ShopWeb.Endpoint do\n  use Phoenix.Endpoint, otp_app: :shop\nend",
  });
  const { facts, problem, defaults } = await project.info();
  expect(facts).toBeUndefined();
  expect(problem).toMatch(/^The code does not compile: .*mix\.exs:1.*$/);
  expect(defaults).toMatchObject({
    module: "ShopWeb",
    target: "phoenix-test",
    libraryVersion: "0.9.1",
  });
  expect(existsSync(join(root, "_build/pipewright"))).toBe(false);
});
