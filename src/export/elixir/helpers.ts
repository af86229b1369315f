import { sampleFor } from "../../analysis/uploads.ts";
import { LINK_END } from "../page-scripts.ts";
import { call, match, string } from "./syntax/nodes.ts";
import { helperStatement } from "./syntax/print.ts";

/** The source of private functions, by function name. */
export type Helpers = Record<string, string | string[]>;

function imageHelper(format: string): [string, string] {
  const { image, padding } = sampleFor({ name: "", type: `image/${format}`, size: 0 });
  const decoded = match("image", call("Base.decode64!", string(image?.base64 ?? "")));
  return [
    `sample_${format}`,
    `# A valid image of one pixel, padded to the size of the recorded file.
defp sample_${format}(size) do
${helperStatement(decoded)}
  image <> String.duplicate(${string(padding)}, max(size - byte_size(image), 0))
end`,
  ];
}

/** A test module includes only the helpers that its steps call. */
export const HELPERS: Helpers = {
  ...Object.fromEntries(["png", "jpeg", "gif", "svg"].map(imageHelper)),
  id_in: String.raw`# Ids differ from run to run, so the test reads them from the app.
defp id_in(text) do
  ~r/[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}|\d+/ |> Regex.scan(text) |> List.last() |> hd()
end`,

  emailed_link: `# Swoosh's test adapter sends each email to the test process.
defp emailed_link(prefix) do
  assert_receive {:email, email}, 1000
  %{text_body: text, html_body: html} = newest(email)
  [link] = Regex.run(~r/#{Regex.escape(prefix)}${LINK_END}/, text || html)
  String.replace(link, "&amp;", "&")
end

defp newest(email) do
  receive do
    {:email, newer} -> newest(newer)
  after
    0 -> email
  end
end`,

  assert_emailed: `# Swoosh's test adapter sends each email to the test process.
defp assert_emailed(address) do
  assert_receive {:email, %{to: [{_name, ^address} | _]}}, 1000
end`,

  sample_file: `# The recording has the file's name and size, but not its content.
defp sample_file(name, content) do
  folder = Path.join(System.tmp_dir!(), "upload-#{System.pid()}-#{System.unique_integer()}")
  File.mkdir_p!(folder)
  on_exit(fn -> File.rm_rf!(folder) end)
  path = Path.join(folder, name)
  File.write!(path, content)
  path
end`,

  send_request: `# Sends what the page's script sent. The session stays on its page, with any new cookies.
defp send_request(session, method, path, params) do
  conn = dispatch(session.conn, @endpoint, method, path, params)
  assert conn.status < 400
  update_in(session.conn.resp_cookies, &Map.merge(&1, conn.resp_cookies))
end`,

  follow_redirects: `defp follow_redirects(%{status: status} = conn) when status in 300..399 do
  conn |> get(redirected_to(conn, status)) |> follow_redirects()
end

defp follow_redirects(conn), do: conn`,

  retry: `defp retry(session, timeout, assertion) do
  assertion.(session)
rescue
  error in ExUnit.AssertionError ->
    if timeout <= 0, do: reraise(error, __STACKTRACE__)
    Process.sleep(20)
    retry(session, timeout - 20, assertion)
end`,

  eventually: `defp eventually(view, timeout, check) do
  Process.sleep(20)
  check.(view) or (timeout > 0 and eventually(view, timeout - 20, check))
end`,

  still: `defp still(view, timeout, check) do
  Process.sleep(20)
  check.(view) and (timeout <= 0 or still(view, timeout - 20, check))
end`,
};

const LAZY_HTML = {
  parse: "LazyHTML.from_document()",
  query: "LazyHTML.query(selector)",
  module: "LazyHTML",
  inputValues: 'LazyHTML.attribute(row["input"], "value")',
  attribute: `html
  |> LazyHTML.from_document()
  |> LazyHTML.query(selector)
  |> LazyHTML.attribute(name)
  |> hd()`,
};

const FLOKI = {
  parse: "Floki.parse_document!()",
  query: "Floki.find(selector)",
  module: "Floki",
  inputValues: 'Floki.attribute(row, "input", "value")',
  attribute: "html |> Floki.parse_document!() |> Floki.attribute(selector, name) |> hd()",
};

/** The helpers that read HTML, written for the project's parser. */
export function htmlHelpers(usesFloki: boolean): Helpers {
  const { parse, query, module, inputValues, attribute } = usesFloki ? FLOKI : LAZY_HTML;
  return {
    attribute: `defp attribute(html, selector, name) do
  ${attribute}
end`,

    "page_has?": String.raw`defp page_has?(conn, selector, text) do
  conn.resp_body
  |> ${parse}
  |> ${query}
  |> Enum.any?(&(String.trim(String.replace(${module}.text(&1), ~r/\s+/, " ")) =~ text))
end`,

    count: String.raw`defp count(html, selector, text) do
  html
  |> ${parse}
  |> ${query}
  |> Enum.count(&(String.replace(${module}.text(&1), ~r/\s+/, " ") =~ text))
end`,

    row_in: `# A selector for the row that shows this text: its id, or else its position.
defp row_in(html, selector, text) do
  rows = html |> ${parse} |> ${query}
  texts = fn row -> [${module}.text(row) | ${inputValues}] end
  index = Enum.find_index(rows, &(Enum.join(texts.(&1), " ") =~ text))

  case index && ${module}.attribute(Enum.at(rows, index), "id") do
    nil -> "#no-such-row"
    [id] -> ~s|[id="#{id}"]|
    [] -> "#{selector}:nth-of-type(#{index + 1})"
  end
end`,
  };
}
