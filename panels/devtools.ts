import browser from "webextension-polyfill";

void browser.devtools.panels.create("Pipewright", "/icons/32.png", "/panels/panel.html");
