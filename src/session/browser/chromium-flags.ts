/** Chromium reads only the last `--disable-features`, so ours must repeat Playwright's list. */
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

/** Chromium starts extra processes for these in each window, and no page needs them. */
const UNUSED_FEATURES = [
  "InitialWebUI",
  "PreloadTopChromeWebUI",
  "RenderDocument",
  "SpareRendererForSitePerProcess",
  "WebUIOmniboxAimPopup",
  "WebUIOmniboxPopup",
  "WebUIReloadButton",
];

/** A launch flag that makes an automated Chromium cheaper to run. */
export const LEAN_CHROMIUM = `--disable-features=${[...OFF_UNDER_PLAYWRIGHT, ...UNUSED_FEATURES]}`;
