import { cp, readFile, writeFile } from "node:fs/promises";
import { join } from "node:path";
import { type BrowserContext, chromium } from "playwright";
import { LEAN_CHROMIUM } from "../../session/browser/chromium-flags.ts";
import { findChromium } from "../../session/browser/find-browser.ts";
import { causeOf, UsageError } from "../../system/errors.ts";
import { PACKAGE_ROOT } from "../../system/paths.ts";
import { browserFolder } from "./profile.ts";

export interface LaunchOptions {
  /** The root of the project whose kept profile to use. */
  profileOf?: string;
  headless?: boolean;
  remoteDebuggingPort?: number;
}

export interface RecordingBrowser {
  context: BrowserContext;
  extensionId: string;
  /** Ends the browser and removes its profile unless that is kept. */
  close(): Promise<void>;
}

/** Opens Chromium with the built extension. */
export async function launchBrowser(options: LaunchOptions = {}): Promise<RecordingBrowser> {
  const executablePath = findBrowser(options);
  const { path: folder, release } = await browserFolder(executablePath, options.profileOf);
  let context: BrowserContext | undefined;
  const close = async () => {
    await context?.close().catch(() => {});
    await release();
  };

  try {
    const path = await copyExtension(join(folder, "extension"));
    const start = (sandbox: boolean) =>
      launch(join(folder, "profile"), executablePath, options, sandbox);
    // Playwright disables Chromium's sandbox by default. Root and some containers cannot use it.
    context = await (process.getuid?.() === 0
      ? start(false)
      : start(true).catch(() => start(false)));
    // With no listener, Playwright would dismiss each dialog before the user saw it.
    context.on("dialog", () => {});
    // Branded Chrome ignores --load-extension.
    const session = await context.browser()?.newBrowserCDPSession();
    const loaded = await session?.send("Extensions.loadUnpacked", { path });
    return { context, extensionId: loaded?.id ?? "", close };
  } catch (error) {
    await close();
    const cause = causeOf(error).replace(/^browserType\.\w+: /, "");
    throw new UsageError(`Cannot start the browser ${executablePath} with Pipewright: ${cause}`);
  }
}

function findBrowser({ headless }: LaunchOptions): string {
  const { DISPLAY, WAYLAND_DISPLAY } = process.env;
  try {
    const path = findChromium();
    if (headless || process.platform !== "linux" || DISPLAY || WAYLAND_DISPLAY) return path;
    throw new Error("There is no display to show a browser on. Use --headless.");
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

function launch(
  profile: string,
  executablePath: string,
  { headless = false, remoteDebuggingPort: port, profileOf }: LaunchOptions,
  chromiumSandbox: boolean,
): Promise<BrowserContext> {
  return chromium.launchPersistentContext(profile, {
    executablePath,
    headless,
    chromiumSandbox,
    viewport: null,
    ignoreDefaultArgs: ["--disable-extensions", "--disable-back-forward-cache"],
    args: [
      "--enable-unsafe-extension-debugging",
      "--silent-debugger-extension-api",
      // Accepts a development server's self-signed certificate, on loopback hosts only.
      "--allow-insecure-localhost",
      "--window-size=1360,900",
      ...(headless ? [LEAN_CHROMIUM] : []),
      // Without it Chromium drops session cookies, and Phoenix keeps a login in one.
      ...(profileOf ? ["--restore-last-session"] : []),
      ...(port === undefined ? [] : [`--remote-debugging-port=${port}`]),
    ],
    // The command handles these itself, to save the last steps before the browser closes.
    handleSIGINT: false,
    handleSIGTERM: false,
    handleSIGHUP: false,
  });
}

/** Copies the extension with access to all hosts: the user chose the site by running the command. */
async function copyExtension(path: string): Promise<string> {
  await cp(join(PACKAGE_ROOT, "dist/chrome"), path, { recursive: true }).catch(() => {
    throw new Error("the extension is not built. Run `npm run build`.");
  });
  const file = join(path, "manifest.json");
  const { optional_host_permissions, ...manifest } = JSON.parse(await readFile(file, "utf8"));
  await writeFile(
    file,
    JSON.stringify({ ...manifest, host_permissions: optional_host_permissions }),
  );
  return path;
}
