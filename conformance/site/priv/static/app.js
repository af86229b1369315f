const token = document.querySelector("meta[name=csrf-token]").content;

/** Each hook reacts to a click on its element. */
const onClick = (react) => ({
  mounted() {
    this.el.addEventListener("click", () => react(this));
  },
});

window.saveTheme = (theme) =>
  fetch("/theme", {
    method: "POST",
    headers: { "content-type": "application/json", "x-csrf-token": token },
    body: JSON.stringify({ theme }),
  });

const hooks = {
  Hello: {
    mounted() {
      this.pushEvent("hello", { zone: "Europe/Oslo" });
    },
  },
  Push: onClick((hook) => hook.pushEvent("rate", { stars: 4, tags: ["quick"] })),
  Board: {
    mounted() {
      this.el.addEventListener("dblclick", () => this.pushEvent("open", {}));
      this.el.addEventListener("dragover", (event) => event.preventDefault());
      this.el.addEventListener("drop", ({ target }) => this.pushEvent("move", { to: target.id }));
    },
  },
  Theme: onClick(() => window.saveTheme("dark")),
};

window.addEventListener("phx:spinner", ({ detail }) => {
  document.getElementById("spinner").hidden = !detail.on;
});

window.liveSocket = new LiveView.LiveSocket("/live", Phoenix.Socket, {
  hooks: { ...hooks, ...window.pageHooks },
  params: { _csrf_token: token },
});
window.liveSocket.connect();
