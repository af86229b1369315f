// Private functions for a browser test. They build on those that each library's helpers define:
// `wait_until`, `run_script`, `run_on`, `is_there?`, `put_cookie`, `answer_dialogs`, `drag_along`.

import {
  indent,
  LIVE_VIEW_BUSY,
  SCROLL_LIST,
  SELECT_TEXT,
  WATCH_TIMERS,
} from "../../page-scripts.ts";
import type { Helpers } from "../helpers.ts";

const SHARED: Record<string, string> = {
  await_page: `# Waits until the page has loaded, and its LiveView is connected and has had every reply.
defp await_page(browser) do
  busy = "${LIVE_VIEW_BUSY}"
  wait_until(browser, "document.readyState == 'complete' && !document.querySelector('#{busy}')")
end`,

  await_load: `# The new page has the old one's path, so only a mark tells them apart.
defp await_load(browser, act) do
  run_script(browser, "window.isOldPage = true")
  browser |> act.() |> wait_until("!window.isOldPage")
end`,

  await_new_url: `defp await_new_url(browser, act) do
  url = run_script(browser, "location.href")
  browser |> act.() |> wait_until("location.href != #{inspect(url)}")
end`,

  await_request: `# Waits for the answer to a request that the page's script makes.
defp await_request(browser, path, act) do
  run_script(browser, "performance.clearResourceTimings()")
  names = "performance.getEntriesByType('resource').map((entry) => entry.name)"
  browser |> act.() |> wait_until("#{names}.some((name) => name.includes(#{inspect(path)}))")
end`,

  with_timers: `# Acts, then lets the short timers run that the page set meanwhile, such as a widget's debounce.
defp with_timers(browser, act) do
  watch = """
  ${indent(WATCH_TIMERS, 2)}
  """

  run_script(browser, watch)
  act.(browser)
  run_script(browser, "window.finishTimers?.()")
  browser
end`,

  go_back: `defp go_back(browser) do
  await_new_url(browser, fn browser ->
    run_script(browser, "history.back()")
    browser
  end)
end`,

  assert_status: `defp assert_status(browser, status) do
  load = "performance.getEntriesByType('navigation')[0]"
  wait_until(browser, "#{load}.responseStatus == #{status}")
end`,

  path_segment: `# Ids differ from run to run, so the test reads them from the address.
defp path_segment(browser, index) do
  browser |> run_script("location.pathname") |> String.split("/") |> Enum.at(index)
end`,

  receive_emails: `# The app sends its email from other processes. This has Swoosh pass it to the test.
defp receive_emails(_context) do
  Application.put_env(:swoosh, :shared_test_process, self())
  on_exit(fn -> Application.delete_env(:swoosh, :shared_test_process) end)
end`,

  scroll_until: `# Scrolls a list by parts of its width and height, until it has loaded the target.
defp scroll_until(browser, list, target, by, tries \\\\ 500) do
  scroll = """
  ${indent(SCROLL_LIST, 2)}
  """

  if is_there?(browser, target) or tries == 0 do
    browser
  else
    run_on(browser, list, scroll, by)
    scroll_until(browser, list, target, by, tries - 1)
  end
end`,

  select_text: `# Selects the characters between two offsets in a rich-text editor.
defp select_text(browser, editor, from, to) do
  select = """
  ${indent(SELECT_TEXT, 2)}
  """

  run_on(browser, editor, select, %{from: from, to: to})
  browser
end`,
};

/** The shared helpers and `own`, each listed with the helpers that it calls. */
export function browserHelpers(own: Record<string, string>): Helpers {
  const all = { ...SHARED, ...own };
  const neededBy = (first: string) => {
    const names = new Set([first]);
    for (const name of names) {
      for (const [, called = ""] of all[name]?.matchAll(/(?<![\w.])(\w+\??)\(/g) ?? [])
        if (Object.hasOwn(all, called)) names.add(called);
    }
    return [...names].flatMap((name) => all[name] ?? []);
  };
  return Object.fromEntries(Object.keys(all).map((name) => [name, neededBy(name)]));
}
