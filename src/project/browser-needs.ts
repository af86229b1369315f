// What a project needs for tests in a browser, besides the library: a server, the sandbox, a driver.

import type { DeclaredFacts } from "./facts.ts";

/** Lines for the end of a file, unless some line of code there already matches `present`. */
export interface Addition {
  file: "config/test.exs" | "config/runtime.exs" | "test/test_helper.exs" | "endpoint";
  present: RegExp;
  /** Add the lines only if some line of the file matches this. */
  when?: RegExp;
  lines: string[];
}

/** The release of Playwright whose protocol playwright_ex 0.7 speaks. */
export const PLAYWRIGHT = "playwright@~1.61.0";

export function additionsFor(facts: DeclaredFacts & { app?: string }, target: string): Addition[] {
  const { endpoint, webModule = "", libraries } = facts;
  const app =
    facts.app ??
    webModule
      .replace(/Web$/, "")
      .replace(/\B[A-Z]/g, "_$&")
      .toLowerCase();
  const own = { "phoenix-test-playwright": forPlaywright, wallaby: forWallaby }[target];
  if (!own || !endpoint) return [];

  const sandbox: Addition[] = [
    {
      file: "config/test.exs",
      present: /sql_sandbox/,
      lines: [`config :${app}, :sql_sandbox, true`],
    },
    {
      file: "endpoint",
      present: /Phoenix\.Ecto\.SQL\.Sandbox/,
      lines: [
        `  if Application.compile_env(:${app}, :sql_sandbox) do`,
        "    plug Phoenix.Ecto.SQL.Sandbox",
        "  end",
      ],
    },
  ];
  return [
    {
      file: "config/test.exs",
      present: /server: true/,
      lines: ["# Tests in a browser need a server.", `config :${app}, ${endpoint}, server: true`],
    },
    {
      file: "config/runtime.exs",
      // Phoenix 1.8 gives every environment the development server's port.
      when: /^config .*Endpoint,( http:.*port|$)/,
      present: /config_env\(\) == :test/,
      lines: [
        "# Tests in a browser run beside the development server.",
        "if config_env() == :test do",
        `  config :${app}, ${endpoint}, http: [port: 4002]`,
        "end",
      ],
    },
    ...(Object.hasOwn(libraries, "phoenix_ecto") ? sandbox : []),
    ...own(app, endpoint),
  ];
}

function forPlaywright(app: string, endpoint: string): Addition[] {
  return [
    {
      file: "config/test.exs",
      present: /playwright:/,
      lines: [
        "# Without a Chromium on the PATH, run: npx --prefix assets playwright install chromium",
        'chromium = System.find_executable("chromium")',
        "browser = if chromium, do: [executable_path: chromium], else: []",
        "",
        "config :phoenix_test,",
        `  otp_app: :${app},`,
        "  playwright: [timeout: 5_000, browser_launch_timeout: 30_000] ++ browser",
      ],
    },
    {
      file: "test/test_helper.exs",
      present: /PhoenixTest\.Playwright\.Supervisor/,
      lines: [
        "{:ok, _} = PhoenixTest.Playwright.Supervisor.start_link()",
        `Application.put_env(:phoenix_test, :base_url, ${endpoint}.url())`,
      ],
    },
  ];
}

function forWallaby(app: string, endpoint: string): Addition[] {
  return [
    {
      file: "config/test.exs",
      present: /config :wallaby/,
      lines: [
        "config :wallaby,",
        `  otp_app: :${app},`,
        "  driver: Wallaby.Chrome,",
        "  max_wait_time: 5_000,",
        "  js_logger: nil,",
        "  hackney_options: [timeout: 30_000, recv_timeout: 30_000]",
      ],
    },
    {
      file: "test/test_helper.exs",
      present: /:wallaby/,
      lines: [
        "{:ok, _} = Application.ensure_all_started(:wallaby)",
        `Application.put_env(:wallaby, :base_url, ${endpoint}.url())`,
      ],
    },
  ];
}
