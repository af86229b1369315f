# Starts the library that drives the browser. See conformance/browsers.ts.
{:ok, {_ip, port}} = FixtureWeb.Endpoint.server_info(:http)
base_url = "http://localhost:#{port}"
chromium = System.find_executable("chromium")
wait = 10_000

case System.fetch_env!("BROWSER_TARGET") do
  "phoenix-test-playwright" ->
    options = [
      assets_dir: System.fetch_env!("PLAYWRIGHT_ASSETS"),
      browser_launch_timeout: 120_000,
      timeout: wait,
      js_logger: false
    ]

    own = if chromium, do: [executable_path: chromium], else: []
    config = [otp_app: :fixture, base_url: base_url, playwright: options ++ own]
    Application.put_all_env(phoenix_test: config)
    {:ok, _} = PhoenixTest.Playwright.Supervisor.start_link()

  "wallaby" ->
    Application.load(:wallaby)

    Application.put_all_env(
      wallaby: [
        driver: Wallaby.Chrome,
        base_url: base_url,
        max_wait_time: wait,
        js_logger: nil,
        hackney_options: [timeout: 120_000, recv_timeout: 120_000],
        chromedriver: [readiness_timeout: 120_000]
      ]
    )

    {:ok, _} = Application.ensure_all_started(:wallaby)
end

ExUnit.configure(timeout: 120_000)
