import browser from "webextension-polyfill";

void browser.devtools.panels.create("Pipewright", "/icons/32.png", "/panels/panel.html");
void browser.devtools.panels.elements
  .createSidebarPane("Pipewright")
  .then((sidebar) => sidebar.setPage("/panels/sidebar.html"));
