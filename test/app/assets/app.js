const root = document.documentElement;
const preferred = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
root.dataset.theme = localStorage.theme ?? preferred;

document.querySelector("#theme-toggle").addEventListener("click", () => {
  root.dataset.theme = root.dataset.theme === "dark" ? "light" : "dark";
  localStorage.theme = root.dataset.theme;
});

document.addEventListener("click", ({ target }) => {
  target.closest("#flash-group > :not([phx-click])")?.setAttribute("hidden", "");
});

// As in Swoosh's mailbox, the links of a text email exist only in the browser.
const mail = document.querySelector("#text-body-content");
mail?.replaceChildren(
  ...mail.textContent
    .split(/(https?:\/\/\S+)/)
    .map((text, index) =>
      index % 2 ? Object.assign(document.createElement("a"), { href: text, text }) : text,
    ),
);
