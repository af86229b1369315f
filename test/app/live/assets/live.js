const csrfToken = document.querySelector("meta[name='csrf-token']").content;

const hooks = {
  // A LiveView cannot write the session, so the hook asks a controller to.
  SetCurrency: {
    mounted() {
      this.el.addEventListener("click", async () => {
        await fetch("/live/currency", {
          method: "POST",
          headers: { "x-csrf-token": csrfToken },
          body: new URLSearchParams({ currency: this.el.dataset.currency }),
        });
        this.el.dataset.saved = "";
      });
    },
  },
};

window.addEventListener("phx:spinner", ({ detail }) => {
  document.querySelector("#spinner").hidden = !detail.on;
});

window.liveSocket = new LiveView.LiveSocket("/live", Phoenix.Socket, {
  params: { _csrf_token: csrfToken },
  hooks,
});
window.liveSocket.connect();
