const token = document.querySelector("meta[name=csrf-token]").content;

const hooks = {
  Finish: {
    mounted() {
      this.el.addEventListener("click", () => this.pushEvent("finish", { id: this.el.dataset.id }));
    },
  },
};

window.liveSocket = new LiveView.LiveSocket("/live", Phoenix.Socket, {
  hooks,
  params: { _csrf_token: token },
});
window.liveSocket.connect();
