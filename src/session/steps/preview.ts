import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtemp, writeFile } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { outerHtml } from "../../html/serialize.ts";
import { resolveUrl } from "../../page/url.ts";
import { escapeHtml } from "../messages.ts";
import type { Scope } from "../scope.ts";

const OPENERS: Partial<Record<NodeJS.Platform, string>> = { darwin: "open", win32: "explorer" };

/** Opens a copy of the page. Its styles and images come from the server, and no script runs. */
export async function openInBrowser(scope: Scope): Promise<void> {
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
