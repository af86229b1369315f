import { outerHtml } from "../../html/serialize.ts";
import { resolveUrl } from "../../page/url.ts";
import { escapeHtml } from "../messages.ts";
import type { Scope } from "../scope.ts";

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer" };

/** Opens a copy of the page. Its styles and images come from the server, and no script runs. */
export async function openInBrowser(scope: Scope): Promise<void> {
  // Not imported, because the extension bundles the steps too.
  const { spawn } = process.getBuiltinModule("node:child_process");
  const { once } = process.getBuiltinModule("node:events");
  const { mkdtemp, writeFile } = process.getBuiltinModule("node:fs/promises");
  const { tmpdir } = process.getBuiltinModule("node:os");
  const { join } = process.getBuiltinModule("node:path");

  await scope.driver.refresh();
  const { page } = scope;
  const head =
    `<!doctype html><meta charset="utf-8"><base href="${escapeHtml(resolveUrl(page, "")?.href ?? page.url)}">` +
    `<meta http-equiv="Content-Security-Policy" content="script-src 'none'">`;
  const file = join(await mkdtemp(join(tmpdir(), "pipewright-")), "page.html");
  await writeFile(file, head + outerHtml(page.tree));

  const opener = process.env.BROWSER || OPENERS[process.platform] || "xdg-open";
  const child = spawn(opener, [file], { detached: true, stdio: "ignore" });
  child.unref();
  await once(child, "spawn").catch(() =>
    scope.tab.settings.onWarning(
      `"${opener}" could not be run. Set BROWSER, or open ${file} yourself.`,
    ),
  );
}
