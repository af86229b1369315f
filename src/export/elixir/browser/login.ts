// A browser test logs in on a conn with the project's helper, then copies the conn's cookie.

import { GENERATED_AUTH } from "../../../analysis/conventions.ts";
import { call, is, match, rewritten, type Statement, string } from "../syntax/nodes.ts";
import { helperStatement } from "../syntax/print.ts";
import type { ElixirTest } from "../test.ts";

const BUILD_CONN = "Phoenix.ConnTest.build_conn()";

function connCaseOf({ options }: ElixirTest): string {
  return options.testCase || `${options.module}.ConnCase`;
}

/** `take_session`, and a browser wrapper with the same name for each login `setup` callback. */
export function loginHelpers(test: ElixirTest, subject: string): Record<string, string> {
  const setups = test.setupCallbacks.map((name) => {
    const given = helperStatement(match("given", call(`${connCaseOf(test)}.${name}`, "context")));
    const source = `defp ${name}(%{${subject}: browser} = context) do
  context = Map.put(context, :conn, ${BUILD_CONN})
${given.includes("\n") ? "\n" : ""}${given}
  given = Map.new(with {:ok, keys} <- given, do: keys)
  Map.put(given, :${subject}, take_session(browser, given.conn))
end`;
    // phx.gen.auth's callback always returns a map, so its result needs no conversion.
    const isGenerated = name.startsWith(GENERATED_AUTH.setUp(""));
    return [name, isGenerated ? source.replace(/^ {2}given = Map\.new.*\n/m, "") : source];
  });
  return { ...Object.fromEntries(setups), take_session: takeSession(test) };
}

function takeSession({ options: { module, project } }: ElixirTest): string {
  const paths = project?.routes.flatMap(({ method, path }) =>
    method === "GET" && !/[:*]/.test(path) ? path : [],
  );
  const path = paths?.includes("/") ? "/" : (paths?.[0] ?? "/");
  return `# Has the endpoint sign the conn's session, and gives the browser that cookie.
defp take_session(browser, conn) do
  endpoint = ${project?.endpoint ?? `${module}.Endpoint`}

  conn =
    conn
    |> Phoenix.ConnTest.bypass_through()
    |> Phoenix.ConnTest.dispatch(endpoint, :get, ${string(path)})
    |> Plug.Conn.fetch_session()
    |> Plug.Conn.send_resp(200, "")

  for {name, %{value: value}} <- conn.resp_cookies, do: put_cookie(browser, name, value)
  browser
end`;
}

/** Adapts the set-up to a browser test, whose module does not use the ConnCase. */
export function forBrowser(prelude: Statement[], test: ElixirTest, subject: string): Statement[] {
  const connCase = connCaseOf(test);
  const helpers = test.options.project?.helpers.filter(({ module }) => module === connCase);
  const names = helpers?.map(({ name }) => name) ?? [GENERATED_AUTH.logIn(GENERATED_AUTH.account)];
  return prelude.map((statement) => {
    const code = rewritten(statement.code, ({ name, args }) =>
      call(
        names.includes(name) ? `${connCase}.${name}` : name,
        ...args.map((arg) => (arg === "conn" ? BUILD_CONN : arg)),
      ),
    );
    const logsIn = is(code, "match") && code.pattern === "conn";
    return {
      ...statement,
      code: logsIn ? match(subject, call("take_session", subject, code.value)) : code,
    };
  });
}
