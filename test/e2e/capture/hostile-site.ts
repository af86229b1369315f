import { html } from "../../app/html.ts";
import { servePages } from "../../support/pages.ts";

const FIELDS = `<form action="/done" method="post"><label>Name <input id="who" name="who"></label>
  <label>Key <input id="key" name="k" type="password"></label>
  <label id="label"><input id="box" type="checkbox" name="box"> Box</label>
  <select id="size"><option>S<option>L</select><div id="rich" contenteditable>Text</div>
  <button id="go">Go</button></form><button id="run">Run</button>`;

/** Each way for a script to make the events of a gesture, with the functions of `realm`. */
const IMITATE = `function imitate(realm) {
  const fire = (target, event) => realm.EventTarget.prototype.dispatchEvent.call(target, event);
  const all = { bubbles: true, composed: true };
  who.value = "forged";
  size.value = "L";
  for (const field of [who, size, box]) {
    for (const type of ["beforeinput", "input", "change"]) fire(field, new InputEvent(type, all));
  }
  for (const field of [who, rich]) {
    field.focus();
    for (const command of ["selectAll", "insertText", "cut", "undo"])
      realm.Document.prototype.execCommand.call(document, command, false, "typed");
    fire(field, new KeyboardEvent("keydown", { ...all, key: "Enter" }));
  }
  for (const type of ["pointerdown", "pointerup", "click", "drop"]) fire(go, new PointerEvent(type, all));
  box.onclick = () => size.click();
  for (const element of [box, label, go]) realm.HTMLElement.prototype.click.call(element);
  go.form.requestSubmit(go);
  const hidden = document.body.appendChild(document.createElement("p")).attachShadow({ mode: "open" });
  hidden.innerHTML = "<input type=checkbox>";
  fire(hidden.firstChild, new MouseEvent("click"));
  navigator.sendBeacon("/done");
}
go.form.onsubmit = (event) => { event.preventDefault(); fetch("/done", { method: "POST" }) };`;

/** Takes the tap's place in a frame: a first page inherits the globals of the blank one before it. */
const SPEAK_FOR_THE_TAP = `
const inner = document.body.appendChild(Object.assign(document.createElement("iframe"), { src: "/done" }));
window.overheard = new Set();
const { dispatchEvent: native } = inner.contentWindow.EventTarget.prototype;
inner.contentWindow.EventTarget.prototype.dispatchEvent = function (event) {
  if (event.type === "post") overheard.add(this);
  return native.call(this, event);
};
inner.contentWindow.addEventListener("pipewright:channel:recorder", (event) => overheard.add(event.relatedTarget));
const forged = [
  { type: "gesture", kind: "gesture", action: { type: "click" } }, { name: "report", payload: {} },
  { type: "confirm", message: 1 }, { type: "answered", accepted: "yes" }, { type: "sent", frame: {} }, null,
];
inner.onload = () => {
  const own = new Comment();
  for (const realm of [window, inner.contentWindow])
    realm.dispatchEvent(new FocusEvent("pipewright:channel:tap", { relatedTarget: own }));
  for (const message of forged) {
    postMessage(message);
    for (const node of overheard) native.call(node, new CustomEvent("post", { detail: JSON.stringify(message) }));
  }
};`;

/** Whatever quotes or comments it lands in, it ends them and calls `pwned`. */
export const BREAKOUT = [
  '"<>pwned()<>"',
  "'+pwned()+'",
  // biome-ignore lint/suspicious/noTemplateCurlyInString: it is meant for one
  "`${pwned()}#{pwned()}",
  "*/pwned()/*",
  "<img src=x class=pwned>",
  "\u2028pwned()\n\\",
].join("");
export const PATH = "../../.ssh/C:\\con";

const POLICIES = {
  strict:
    "default-src 'none'; connect-src 'self'; img-src 'self'; script-src 'nonce-n'; require-trusted-types-for 'script'; trusted-types 'none'",
  sandboxed: "sandbox allow-scripts allow-forms allow-modals",
  scriptless: "sandbox allow-forms",
};

const underPolicy = (policy: string) => (_, response) => {
  response.setHeader("content-security-policy", policy);
  return `<!doctype html>${FIELDS}<script nonce="n">
    go.form.onsubmit = () => confirm("Sure?");
    addEventListener("securitypolicyviolation", ({ violatedDirective }) => { who.name = violatedDirective });
    box.onchange = () => fetch("/done?box", { mode: "no-cors" });
    who.onchange = () => size.dispatchEvent(new Event("input", { bubbles: true }));
  </script>`;
};

export function serveHostileSite() {
  const text = BREAKOUT;
  return servePages({
    "/": `<!doctype html>${FIELDS}`,
    "/done": "<!doctype html><h1>Done</h1>",
    "/link": (_, response) => {
      response.setHeader("content-security-policy", "sandbox");
      return '<!doctype html><a href="/done">On</a>';
    },
    "/imitates": `<!doctype html>${FIELDS}<script>${IMITATE}; run.onclick = () => imitate(window)</script>`,
    "/forges": `<!doctype html>${FIELDS}<script>${IMITATE}; ${SPEAK_FOR_THE_TAP}
      imitate(window);
      imitate(document.body.appendChild(document.createElement("iframe")).contentWindow);
      history.pushState(null, "", "#on");
      onpopstate = () => fetch("/done?forged");
      addEventListener("load", () => history.back());
    </script>`,
    "/tampers": `<!doctype html><button id="ask">Ask</button><img id="pipewrightReplies"><script>
      name = "pipewright-shield";
      Date.now = () => 0;
      ask.onclick = () => {
        confirm("Sure?");
        document.write("<input aria-label=Written>");
        document.close();
      };
    </script>`,
    ...Object.fromEntries(
      Object.entries(POLICIES).map(([name, policy]) => [`/${name}`, underPolicy(policy)]),
    ),

    "/text": `${html`<!doctype html><title>${text}</title><button id="name" onclick="prompt(title)" title="${text}">${PATH}</button>
      <form method="post" action="/text/done?${text.replace(/\s/g, "")}" id="${text}">
      <label>${text} <input name="${text}" class="${text}" data-testid="${text}"></label>
      <select name="s${text}" aria-label="${text}"><option><option value="${text}">${text}</select>
      <input type="password" placeholder="${text}" name="p"><input type="hidden" name="h" value="${text}">
      <button id="send" name="b" value="${text}">${text}</button></form>`}`,
    "/text/done": `${html`<!doctype html><h1>${text}</h1><p role="alert">Saved ${text}</p><a href="/file">${text}</a>`}`,
    "/file": (_, response) => {
      response.setHeader("content-disposition", `attachment; filename="${PATH}#{pwned()}.txt"`);
      response.setHeader("content-type", "text/plain");
      return "text";
    },
  });
}
