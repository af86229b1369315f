import { onTestFinished } from "vitest";
import { demoViews } from "../../app/live/index.ts";
import { heex } from "../../app/live/template.ts";
import { startApp } from "../../app/server.ts";

/** Serves one more LiveView, at `url`, until the test ends. Events without a handler do nothing. */
export async function oneView(markup, { events = {}, mount = (_socket) => {} } = {}) {
  const fixed = heex([markup]);
  const view = {
    paths: ["/live/one"],
    mount,
    events: new Proxy(events, { get: (known, name) => known[name] ?? (() => {}) }),
    render: typeof markup === "string" ? () => fixed : markup,
  };
  const app = await startApp({ liveViews: { ...demoViews, view } });
  onTestFinished(() => app.close());
  const received = () =>
    app.requests
      .slice(1)
      .map(({ method, path, params }) => `${method} ${path} ${new URLSearchParams(params)}`.trim());
  return { url: `${app.url}/live/one`, received, close: app.close };
}
