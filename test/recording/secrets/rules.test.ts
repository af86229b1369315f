import fc from "fast-check";
import { expect, test } from "vitest";
import { vendorKeysIn } from "../../../src/extension/background/storage/vendor-keys.ts";
import { escapeHtml } from "../../../src/recording/pages/rewrite-html.ts";
import { maskHtml } from "../../../src/recording/secrets/mask-html.ts";
import { SecretMasker } from "../../../src/recording/secrets/masker.ts";
import { hasCustomName, isSecretLabel } from "../../../src/recording/secrets/names.ts";

/** Made here, so that no scanner mistakes this file for a leak. */
const random = (length) => "Zq9xK72mVb4LtR8wYc3N".repeat(10).slice(0, length);
const mask = (html, masker = new SecretMasker()) => maskHtml(html, masker, vendorKeysIn(html));
const list = (text) => text.trim().split(/\s*[|\n]\s*/);

function knowing(value, field = "user[password]") {
  const masker = new SecretMasker();
  masker.add({ key: "typed", field, value });
  return masker;
}

test("a text field is secret by the last noun of its name or label", () => {
  const secret = list(`
    Secret | Token | API token | Webhook secret | Credit card | pass | user[pass] | newPass
    hook[signing_secret] | APIToken | accesstoken | ACCESS-TOKEN | a[b][0][token] | secret[value]
    Token for the bot | Access token (optional) | Secret * | Enter your API key here | creditCardNumber
    Contraseña | Mot de passe : | Пароль | Two-factor code | Private key | Secret access key`);
  const plain = list(`
    Secret Santa | secret[title] | api_token[name] | Token name | Max tokens | Cost per token
    Name on credit card | Credit card holder | Boarding pass | compass | Secretary | Secret question
    Promo code | code | Key | Public key | Design token | Keyboard | Gift card message | Spin`);
  expect([...secret, ...plain].filter(isSecretLabel)).toEqual(secret);
});

test("a name from the settings matches in any spelling, but not across the middle of words", () => {
  const secret = list("acct[licence_key] | licenceKey | LICENCE-KEY | mylicencekey | a[ssn] | Cle");
  const names = [...secret, "licence[holder]", "address_name"];
  const custom = ["licence key", "ssn", "clé", "*"];
  expect(names.filter((name) => hasCustomName(name, custom))).toEqual(secret);
});

test("a secret is masked under any three layers of escaping", () => {
  const unicode = (one) => `\\u${one.charCodeAt(0).toString(16).padStart(4, "0")}`;
  const json = (text) => JSON.stringify(text).slice(1, -1);
  const escapes = [
    escapeHtml,
    (text) => text.replace(/[&<>"']/g, (one) => `&#${one.charCodeAt(0)};`),
    encodeURIComponent,
    (text) => String(new URLSearchParams({ q: text })).slice(2),
    json,
    (text) => json(text).replace(/[&<>'\x7f-\uffff]/g, unicode),
  ];
  const unit = fc.constantFrom(..."aB3 &<>\"'\\/%+#;é€😀\n");
  const middles = fc.string({ unit, minLength: 1, maxLength: 8 });
  const layers = fc.array(fc.constantFrom(...escapes), { maxLength: 3 });
  fc.assert(
    fc.property(middles, layers, (middle, chosen) => {
      const secret = `Zq9${middle}xK72`;
      const echo = chosen.reduce((text, escapeOnce) => escapeOnce(text), secret);
      expect(knowing(secret).maskText(`[${echo}]`)).toBe("[__SECRET_1__]");
    }),
    { seed: 12, numRuns: 80 },
  );
});

test("a secret is masked in Base64, in hex and with its digits regrouped", () => {
  const secret = 'Quokka"7 Wombat';
  for (const before of ["", "a", "ab"]) {
    const masked = knowing(secret).maskText(btoa(`${before}${secret}!`));
    expect(masked).toMatch(/^.{0,3}__TOKEN__.{0,6}$/);
  }
  expect(knowing(secret).maskText(Buffer.from(secret).toString("hex"))).toBe("__TOKEN__");
  expect(knowing("4000123412341234").maskText("4000 1234 1234 1234")).toBe("__SECRET_1__");
});

test("a password in another script does not match other percent-encoded words", () => {
  const url = `/wiki/${encodeURIComponent("Заглавная")}`;
  expect(knowing("пароль").maskText(url)).toBe(url);
});

test.each([
  ...["sk-proj-", "sk-ant-api03-", "AIza", `SG.${random(22)}.`, "sk_live_"].map((start) => [
    "<p>Your key: §</p>",
    start + random(43),
  ]),
  ["<p>§</p>", `shpat_${random(32)}`],
  ["<p>§</p>", `postgres://app:${random(12)}@db.example.com/app`],
  [
    "<pre>§</pre>",
    `-----BEGIN ${"PRIVATE"} KEY-----\nMII${random(150)}\n-----END PRIVATE KEY-----`,
  ],
  [
    '<a href="otpauth://totp/App:ada?secret=§&amp;issuer=App">a</a><code>§</code>',
    "JBSWY3DPEHPK3PXP",
  ],
  ['<img src="/qr?data=otpauth%3A%2F%2Ftotp%2Fa%3Fsecret%3D§%26issuer%3Da">', "JBSWY3DPEHPK3PXP"],
  ...list(`
    <a href="/in#id_token=§&amp;expires_in=60">a</a>
    <a href="/auth/callback?code=§">a</a>
    <a href="/back?code=§&amp;state=xyz">a</a>
    <img src="https://s3.example.com/a.png?X-Amz-Expires=60&amp;X-Amz-Signature=§">
    <script>load("/a.png?v=1\\u0026sig=§")</script>
    <script>window.csrfToken = "§"; send('§')</script>
    <script>xhr.setRequestHeader('X-CSRF-Token', '§')</script>
    <script>JSON.parse("{\\"authenticity_token\\":\\"§\\"}")</script>
    <script>fetch("/", { headers: { Authorization: "Bearer §" } })</script>
    <body hx-headers="{&quot;x-csrf-token&quot;: &quot;§&quot;}">
    <div data-props="{&quot;user&quot;:{&quot;apiKey&quot;:&quot;§&quot;}}"></div>
  `).map((page) => [page, random(24)]),
])("a token is masked in %s", (page, token) => {
  expect(mask(page.replaceAll("§", token))).toBe(page.replaceAll("§", "__TOKEN__"));
});

test("a key that a page showed is also masked in the name of the element that shows it", () => {
  const masker = new SecretMasker();
  mask(`<button>Copy shpat_${random(32)}</button>`, masker);
  expect(masker.maskText(`Copy shpat_${random(32)}`)).toBe("Copy __TOKEN__");
});

test("ordinary data that looks like a token stays", () => {
  const page = `
    <a href="/products?code=ABC">a</a><a href="/cart?code=SUMMER2024&amp;state=California">b</a>
    <a href="/cart?code=BLACKFRIDAY-7K2M-9XQ4-EXTRA">c</a><a href="/swap?token=ethereum">d</a>
    <a href="/talks?session=morning-keynote-2024#signature=handwritten">e</a>
    <label>Secret Santa <input name="title" value="Office party 2024"></label>
    <input type="hidden" name="pass" value="weekend"><p>Basic information, task-proj-planning-for-the-next-year</p>
    <script>const config = { csrfHeader: "X-CSRF-Token", token: readTheToken2(), password: "Password" };
    document.querySelector("meta[name='csrf-token']").getAttribute("content")</script>`;
  expect(mask(page)).toBe(page);
});

test("a page teaches which fields are secret, and loses the values that it puts in them", () => {
  const masker = Object.assign(new SecretMasker(), { customNames: ["licence key"] });
  const page = (...values) => `<input type="password" name="k">
    <label for="a">Webhook secret</label><input id="a" name="hook[s]" value="${values[0]}">
    <label>Private key <textarea name="pem">${values[1]}</textarea></label>
    <input name="acct[licence_key]" value="${values[2]}">`;
  expect(mask(page("first one", "second one", "third one"), masker)).toBe(
    page("__SECRET_1__", "__SECRET_2__", "__SECRET_3__"),
  );
  const sent = masker.maskParams(
    Object.entries({ k: "abc", "hook[s]": "first one", token: "ETH" }),
  );
  expect(Object.fromEntries(sent)).toEqual({
    k: "__SECRET_4__",
    "hook[s]": "__SECRET_1__",
    token: "ETH",
  });
});

test("a secret that is found in its field, and then becomes a step, has one placeholder", () => {
  const masker = new SecretMasker();
  const value = "Quokka7 Wombat";
  masker.addField("k", value);
  const placeholder = masker.add({ key: "fill", field: "k", value, digest: "digest" });
  expect([masker.maskField("k", value), masker.maskText(value)]).toEqual([
    placeholder,
    placeholder,
  ]);
});

test("a one-time code does not make every other `code` secret, nor is a typed voucher a token", () => {
  const masker = knowing("493817", "code");
  const voucher = random(24);
  masker.drafts.observe({
    kind: "gesture",
    element: "a",
    action: { type: "fill", value: voucher },
  });
  const urls = ["4938", "ABC", voucher].map((code) => masker.maskUrl(`/a?code=${code}`));
  expect(urls).toEqual(["/a?code=__SECRET_1__", "/a?code=ABC", `/a?code=${voucher}`]);
});
