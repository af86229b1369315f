import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { documentTree } from "../../src/html/parse.ts";
import { queryAll } from "../../src/html/query.ts";
import { textContent } from "../../src/html/text.ts";
import { maskHtml } from "../../src/recording/secrets/mask-html.ts";
import { withNamedSecret } from "../../src/recording/secrets/mask-report.ts";
import { SecretMasker } from "../../src/recording/secrets/masker.ts";
import { isSecretName } from "../../src/recording/secrets/names.ts";
import { maskTokens } from "../../src/recording/secrets/tokens.ts";

const CSRF = "Jx8fDz0kFQ4mLWE7Gg1zXSQbO3c";

function knowing(value, options = {}) {
  const masker = new SecretMasker();
  masker.add({ key: "typed", field: "user[password]", value, ...options });
  return masker;
}

const escapeHtml = (text) =>
  text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll('"', "&quot;");

describe("pages", () => {
  test("lose the server's tokens wherever they stand, and nothing else", () => {
    const page = (csrf, session) =>
      `<meta name="csrf-token" content="${csrf}"><p><b>broken<form><form>
       <input type=hidden name="_csrf_token" value="${csrf}"></p>
       <a data-csrf="${csrf}" href=/x>x</a><script>send("${csrf}")</script>
       <div data-phx-session="${session}" data-phx-static=""></div>`;
    const masked = maskHtml(page(CSRF, `SFMyNTY.${"g2gDa".repeat(9)}`), new SecretMasker());
    expect(masked).toBe(page("__TOKEN__", "__TOKEN__"));
  });

  test("lose a password that they render back, even half typed or unknown", () => {
    const field = (value) => `<input type="password" name="user[password]" value="${value}">`;
    expect(maskHtml(field("ab"), knowing("abc"))).toBe(field("__SECRET_1__"));
    expect(maskHtml(field("autofilled"), new SecretMasker())).toBe(field("__SECRET_1__"));
  });

  test("lose a half-typed password while it is typed, but not the name that it begins with", () => {
    const masker = new SecretMasker();
    const fill = (key, at, action) =>
      masker.drafts.observe({ kind: "gesture", key, element: key, at, action });
    fill("name", 1, { type: "fill", value: "admin" });
    for (const value of ["admin", "admin7", "admin7x", "admin7xy"])
      masker.add({ key: "typed", field: "p", value });
    const shownAt = (at) => {
      masker.drafts.observe({ kind: "view", at });
      return maskHtml("<p>admin typed admin7</p>", masker);
    };
    fill("save", 10, { type: "click" });
    expect(shownAt(9)).toBe("<p>admin typed __SECRET_1__</p>");
    expect(shownAt(11)).toBe("<p>admin typed admin7</p>");
  });

  test("keep their markup when the password is a plain word", () => {
    const masked = maskHtml('<table class="table"><td>table, tables</table>', knowing("table"));
    expect(masked).toBe('<table class="table"><td>__SECRET_1__, tables</table>');
  });

  test("keep a word that they showed before it was typed as a password", () => {
    const link = '<a href="/password">Forgot your password?</a>';
    expect(maskHtml(link, knowing("password", { common: true }))).toBe(link);
  });

  test("are refused past 2,000 levels", () => {
    expect(maskHtml("<div>".repeat(2000), new SecretMasker())).toHaveLength(10_000);
    expect(() => maskHtml("<div>".repeat(200_000), new SecretMasker())).toThrow("2,000 levels");
  });

  test("lose a secret of any length, and only that", () => {
    const secret = Array.from({ length: 5000 }, (_, index) => `é${index}`).join("/");
    const page = (text) =>
      `<p>${secret.slice(0, 60)}</p><p>${text}</p><a href="/${encodeURIComponent(text)}">a</a>`;
    expect(maskHtml(page(secret), knowing(secret))).toBe(page("__SECRET_1__"));
  });

  test("lose a secret in any spelling", () => {
    const unit = fc.constantFrom(..."aB3 &<>\"'\\/%+#é€😀$.*[(");
    const secrets = fc
      .string({ unit, minLength: 1, maxLength: 12 })
      .map((text) => `Zq9${text}xK72`);
    fc.assert(
      fc.property(secrets, (secret) => {
        const query = new URLSearchParams({ q: secret });
        const masked = maskHtml(
          `<p title="${escapeHtml(secret)}">${escapeHtml(secret)}</p><a href="/?${query}">a</a>
           <a href="/${encodeURIComponent(secret)}">b</a><script>${JSON.stringify(secret)}</script>`,
          knowing(secret),
        );
        expect(masked).not.toContain("Zq9");
        expect(queryAll(documentTree(masked), "p").map(textContent)).toEqual(["__SECRET_1__"]);
      }),
      { seed: 7, numRuns: 200 },
    );
  });
});

describe("the masker", () => {
  test("gives equal values one number, and each keystroke replaces the last", () => {
    const masker = new SecretMasker([], 4);
    const add = (key, value) => masker.add({ key, field: key, value, digest: value });
    expect([add("a", "first one"), add("b", "first"), add("b", "first one")]).toEqual([
      "__SECRET_5__",
      "__SECRET_6__",
      "__SECRET_5__",
    ]);
  });

  test("masks by field name once a restart has lost the values", () => {
    const masker = new SecretMasker(knowing("hunter2 hunter2").records);
    expect(JSON.stringify(masker.records)).not.toContain("hunter2");
    expect(masker.maskParams([["user[password]", "hunter2 hunter2"]])).toEqual([
      ["user[password]", "__SECRET_1__"],
    ]);
    expect(masker.maskText("You typed hunter2 hunter2")).toBe("You typed __SECRET_1__");
  });

  test("masks an echo and a draft with what another masker remembers", () => {
    const first = knowing("hunter2");
    first.add({ key: "typed", field: "user[password]", value: "hunter2 hunter3" });
    const masker = new SecretMasker(first.records);
    masker.restore(JSON.parse(JSON.stringify(first.memory)));
    expect(masker.maskText("hunter2 hunter3, hunter2")).toBe("__SECRET_1__, __SECRET_1__");
  });

  test("learns the whole of a secret from its field when the last keys were lost", () => {
    const masker = knowing("Quokka7");
    masker.add({ key: "typed", field: "user[password]" });
    masker.maskField("user[password]", "Quokka7Wombat9");
    expect(masker.maskText("You typed Quokka7Wombat9")).toBe("You typed __SECRET_1__");
  });

  test("masks URLs but not their origin", () => {
    expect(knowing("4000").maskUrl("http://me:pw@localhost:4000/pin/4000?otp=12&page=2")).toBe(
      "http://localhost:4000/pin/__SECRET_1__?otp=__SECRET_2__&page=2",
    );
  });

  test("masks JSON by key, and leaves flags alone", () => {
    const data = { user: { password: "x", pin: 1234, show_password: "true" }, note: "hi" };
    expect(new SecretMasker().maskData(data)).toEqual({
      user: { password: "__SECRET_1__", pin: "__SECRET_2__", show_password: "true" },
      note: "hi",
    });
  });
});

test.each([
  ["/users/log-in/Zk3uB7xQ-p_9aLm2Vt8cYw4RnE6sHd1JfG0iKo5XyTq", "/users/log-in/__TOKEN__"],
  ["/reset?token=abcdef123456&next=/", "/reset?token=__TOKEN__&next=/"],
  [`<code>sk_test_${"a1B2".repeat(6)}</code>`, "<code>__TOKEN__</code>"],
  ["/invitations/how-to-invite-your-whole-team", "/invitations/how-to-invite-your-whole-team"],
  ["/posts/0b9f4c1e-7a52-4d0c-9a61-3f2b8e5d7c10", "/posts/0b9f4c1e-7a52-4d0c-9a61-3f2b8e5d7c10"],
])("one-time links and keys: %s", (url, masked) => {
  expect(maskTokens(url)).toBe(masked);
});

test("a fill from a page that did not know the settings yet is marked by its label, name or id", () => {
  const fill = {
    kind: "gesture",
    action: { type: "fill", value: "DE44" },
    field: "account",
    target: { name: "Your IBAN" },
    trace: { levels: [{ attributes: { id: "bank" } }] },
  };
  const secrets = ["iban", "account", "bank", "city"].map(
    (name) => withNamedSecret(fill, [name]).action.secret?.name,
  );
  expect(secrets).toEqual(["YOUR_IBAN", "YOUR_IBAN", "YOUR_IBAN", undefined]);
});

test("tells the names of secret fields from their look-alikes", () => {
  const secret = [
    "user[password_confirmation]",
    "one-time-code",
    "cc-number",
    "CVC",
    "apiKey",
    "Password (again) *",
    "password2",
  ];
  const plain = [
    "shipping",
    "passport",
    "password_hint",
    "post[code]",
    "opinion",
    "login_form_password_email",
    "password_reset[email]",
    "Pin title",
  ];
  expect([...secret, ...plain].filter(isSecretName)).toEqual(secret);
});
