import browser from "webextension-polyfill";
import "./base.css";

/** Devtools have a theme of their own. Other views follow the system's. */
export function followTheme(): void {
  const panels = browser.devtools?.panels;
  if (!panels) return;
  const apply = (theme: string) => {
    document.documentElement.style.colorScheme = theme === "dark" ? "dark" : "light";
  };
  apply(panels.themeName);
  if (panels.onThemeChanged) panels.onThemeChanged.addListener(apply);
  else chrome.devtools.panels.setThemeChangeHandler?.(apply);
}
