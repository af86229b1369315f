import { SEEDED_USER } from "../app/store.ts";

const at = (...selectors: string[]) => ({ target: "main", selectors: selectors.map((s) => [s]) });
const click = (...selectors: string[]) => ({
  type: "click",
  ...at(...selectors),
  offsetX: 9,
  offsetY: 9,
});
const change = (value: string, ...selectors: string[]) => ({
  type: "change",
  value,
  ...at(...selectors),
});
const leadsTo = (url: string) => ({ assertedEvents: [{ type: "navigation", url, title: "" }] });
const key = (type: string, name: string) => ({ type, target: "main", key: name });

/** Logs in to the demo and creates a product, in the way that Chrome's Recorder writes it down. */
export function chromeFlow(origin: string) {
  const [email, password] = ["email", "password"].map((name) => `#login_form_password_${name}`);
  const size = { width: 900, height: 700, deviceScaleFactor: 1 };
  const steps = [
    { type: "setViewport", ...size, isMobile: false, hasTouch: false, isLandscape: false },
    { type: "navigate", url: `${origin}/users/log-in`, ...leadsTo(`${origin}/users/log-in`) },
    click("aria/Email", email),
    change("own", "aria/Email", email),
    key("keyUp", "n"),
    change(SEEDED_USER.email, "aria/Email", email),
    key("keyDown", "Tab"),
    change(SEEDED_USER.password, "aria/Password", password, `text/${SEEDED_USER.password}`),
    { ...key("keyDown", "Enter"), ...leadsTo(`${origin}/`) },
    key("keyUp", "Enter"),
    { type: "navigate", url: `${origin}/products` },
    {
      ...click("aria/New Product", "div > a:nth-of-type(9)"),
      ...leadsTo(`${origin}/products/new`),
    },
    change("Lute", "aria/Name", "#product_name"),
    change("12", 'xpath///*[@id="product_price"]'),
    change("lighting", "aria/Category", "pierce/#product_category"),
    click("text/In stock"),
    { type: "waitForExpression", expression: "fetch('/ran')" },
    { ...click('aria/Save Product[role="button"]'), ...leadsTo(`${origin}/products/99`) },
    { type: "waitForElement", ...at("#flash-info") },
  ];
  return { title: "add a lute", steps };
}
