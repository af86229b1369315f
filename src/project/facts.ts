// What a compiled Mix project says about itself in the test environment. Modules are named as in
// Elixir, such as "Shop.Catalog". Paths are relative to the project's root, with forward slashes.

export interface ProjectFacts {
  /** The OTP application that holds the endpoint, such as "shop" or "shop_web". */
  app: string;
  /** That application's folder: "." or, in an umbrella, such as "apps/shop_web". */
  appFolder: string;
  elixir: string;
  /** The version of each dependency, direct or not, such as `{ phoenix_test: "0.11.1" }`. */
  libraries: Record<string, string>;
  webModule?: string;
  endpoint?: string;
  /** The endpoint's port in development. */
  port?: number;
  /** The case template that gives a test its `conn`, such as "ShopWeb.ConnCase". */
  testCase?: string;
  /** All case templates that give a `conn`, with `testCase` first. */
  testCases: string[];
  /** Whether a test that uses `testCase` can write `~p"/products"`. */
  verifiedRoutes: boolean;
  /** Where recorded tests belong, such as "test/shop_web/features". */
  testFolder: string;
  /** The test libraries whose config names an endpoint, such as "phoenix_test". */
  configured: string[];
  repos: Repo[];
  /** In the router's order. */
  routes: Route[];
  schemas: Schema[];
  /** Every function that makes a record. */
  makers: Maker[];
  /** The public functions of `testCase`, and those of the fixture modules that make no record. */
  helpers: Helper[];
  scopes: Scope[];
}

/** The facts that can still be read from the source of a project that does not compile. */
export type DeclaredFacts = Pick<
  ProjectFacts,
  "appFolder" | "libraries" | "webModule" | "endpoint" | "testCase" | "testFolder" | "configured"
>;

export interface Repo {
  module: string;
  /** Such as "Ecto.Adapters.Postgres". */
  adapter: string;
}

export interface Route {
  /** In capitals, or "*" for any. */
  method: string;
  /** Such as "/products/:id/edit" or "/files/*path". */
  path: string;
  /** The controller, LiveView or plug. */
  module: string;
  action?: string;
  live: boolean;
  /** It hands all paths below its own to `module`. */
  forward: boolean;
  pipelines: string[];
  /** Its `on_mount` hooks, such as "ShopWeb.UserAuth.require_authenticated". */
  onMount: string[];
  /** The ids that its action puts into the session, such as "current_team_id". */
  sessionKeys?: string[];
  /** The plugs of its controller that name a role, such as "require_admin". */
  plugs?: string[];
  /** The texts that its templates show only to a user with a role, such as `{ admin: ["Ban"] }`. */
  textsByRole?: Record<string, string[]>;
}

export interface Schema {
  module: string;
  /** Its table. An embedded schema has none. */
  source?: string;
  primaryKey: string[];
  /** The field that stands for a record in a path, by `Phoenix.Param`. */
  param?: string;
  fields: Field[];
  associations: Association[];
}

export interface Field {
  name: string;
  /** Such as "string", "decimal", "binary_id", "enum", "embed", "array" or a module's name. */
  type: string;
  /** The type of an array's items, or the schema of an embed. */
  of?: string;
  /** An enum's values, or the texts that the changeset allows. */
  values?: string[];
  /** The changeset's other validations of a string: regular expressions, and a minimum length. */
  formats?: string[];
  minLength?: number;
  /** As Elixir code, such as "false" or ":draft". Absent if it is nil. */
  default?: string;
  /** The schema's changeset refuses a record without it. */
  required?: boolean;
  /** Its column is `null: false` and has no default. */
  notNull?: boolean;
  /** The schema's changeset ignores it. */
  uncast?: boolean;
  /** Ecto or the database fills it in, as with ids and timestamps. */
  generated?: boolean;
  virtual?: boolean;
  /** The schema that this foreign key refers to, by an association or by a migration. */
  parent?: string;
  /** A template or other web code reads this parent without a nil check. */
  assumed?: boolean;
}

export interface Association {
  name: string;
  kind: "belongs_to" | "has_one" | "has_many" | "many_to_many";
  schema: string;
  /** The foreign key: in this schema for `belongs_to`, in the other for `has_one` and `has_many`. */
  key?: string;
}

export interface Argument {
  /** Such as "scope" or "attrs". */
  name: string;
  optional: boolean;
  /** The struct that the function's head matches on. */
  struct?: string;
}

export interface Helper {
  module: string;
  name: string;
  arguments: Argument[];
  /** For a function that `setup` can name: the keys that it gives the test, such as "scope". */
  provides?: string[];
}

export interface Maker {
  /**
   * A fixture returns the record. A factory is ExMachina's, called as `insert(:name, attrs)`. A
   * context's function returns `{:ok, record}`.
   */
  kind: "fixture" | "factory" | "context";
  module: string;
  /** Such as "product_fixture", "product" or "create_product". */
  name: string;
  arguments: Argument[];
  schema: string;
  /** The fields that a fixture or a factory fills in by itself. */
  defaults: string[];
  /** A fixture's default values, where they are string literals. */
  texts?: Record<string, string>;
  /** The fields that get a random or sequence value. */
  varying?: string[];
  /** It takes its attributes as a keyword list, or with string keys. Otherwise a map with atom keys. */
  attrs?: "keywords" | "strings";
}

/** An entry of `config :shop, :scopes`. */
export interface Scope {
  name: string;
  default: boolean;
  module: string;
  assignKey?: string;
  /** Such as ["user", "id"]. */
  accessPath: string[];
  /** The field of a scoped schema that holds the owner, such as "user_id". */
  schemaKey?: string;
  schemaTable?: string;
  routePrefix?: string;
  /** The module of its fixtures. */
  fixtures?: string;
  /** Such as "register_and_log_in_user". */
  setup?: string;
  /** The function of `module` that makes a scope for its owner, such as "for_user". */
  build?: string;
}
