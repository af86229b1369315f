/** Chromium reads only the last `--disable-features`, so ours repeats what Playwright relies on. */
const OFF_UNDER_PLAYWRIGHT = [
  "AimEnabled",
  "AvoidCorsURLLoaderRestartOnRedirect",
  "AvoidUnnecessaryBeforeUnloadCheckSync",
  "DestroyProfileOnBrowserClose",
  "HttpsFirstBalancedModeAutoEnable",
  "HttpsUpgrades",
  "LensOverlay",
  "MediaRouter",
  "NetworkTimeServiceQuerying",
  "OptimizationHints",
  "PaintHolding",
  "PreconnectToSearch",
  "SuppressFullscreenFromUnfocusedView",
  "TcpPortRandomizationWin",
  "ThirdPartyStoragePartitioning",
];

/** Each session has a window, for which Chromium starts processes that no page needs. */
const UNSEEN_WORK = [
  "InitialWebUI",
  "PreloadTopChromeWebUI",
  "RenderDocument",
  "SpareRendererForSitePerProcess",
  "WebUIOmniboxAimPopup",
  "WebUIOmniboxPopup",
  "WebUIReloadButton",
];

/** For a Chromium that Playwright launches and no person uses. */
export const LEAN_CHROMIUM = `--disable-features=${[...OFF_UNDER_PLAYWRIGHT, ...UNSEEN_WORK]}`;
