import type { Page } from "playwright";
import { SEEDED_USER } from "../../app/store.ts";

const link = (page: Page, name: string) =>
  page.getByRole("link", { name, exact: true }).first().click();
const button = (page: Page, name: string) => page.getByRole("button", { name }).click();
const shown = (page: Page, text: string) => page.getByText(text).first().waitFor();
const row = (page: Page, hasText: string) => page.locator("tr", { hasText });
const file = (name: string, mimeType: string) => ({
  name,
  mimeType,
  buffer: Buffer.from("sample"),
});

async function arrived(page: Page, text: string) {
  await shown(page, text);
  await page.waitForLoadState();
  await page.waitForFunction(
    '!document.querySelector("[data-phx-main]:not(.phx-connected), .phx-loading")',
  );
}

/** What a person does on the demo site, flow after flow. */
export const FLOWS: Record<string, (page: Page, url: string) => Promise<void>> = {
  async products(page, url) {
    await page.goto(`${url}/products`);
    await page.click("#theme-toggle");
    await link(page, "New Product");
    await button(page, "Save Product");
    await arrived(page, "can't be blank");
    await page.getByLabel("Name").fill('Lamp `$"x"`');
    await page.getByLabel("Description").fill("Tall\nand thin");
    await page.getByLabel("Category").selectOption("Lighting");
    await page.getByLabel("Materials").selectOption(["Brass", "Oak"]);
    await page.getByLabel("Express").check();
    await page.getByLabel("Showroom").check();
    await page.getByLabel("Photo").setInputFiles(file("lamp.png", "image/png"));
    await button(page, "Save Product");
    await arrived(page, "created");
    await page.goto(`${page.url()}/edit`);
    await page.getByLabel("Price").fill("12.5");
    await page.keyboard.press("Enter");
    await arrived(page, "updated");
    await link(page, "Back");
    await arrived(page, "Listing Products");
    page.once("dialog", (dialog) => dialog.dismiss());
    await row(page, "Lamp `").getByText("Delete").click();
    page.once("dialog", (dialog) => dialog.accept());
    await row(page, "Lamp `").getByText("Delete").click();
    await arrived(page, "deleted");
  },

  async accounts(page, url) {
    await page.goto(`${url}/users/register`);
    await page.getByLabel("Email").fill("ada@example.com");
    await page.getByLabel("Password").fill("a long chosen phrase");
    await button(page, "Create an account");
    await arrived(page, "Account created");
    await link(page, "Log out");
    await arrived(page, "Logged out");
    await link(page, "Log in");
    await page.fill("#login_form_magic_email", "ada@example.com");
    await button(page, "Log in with email");
    await arrived(page, "Check your email");
    await link(page, "Mailbox");
    await page.click("#text-body-content a");
    await button(page, "Log me in");
    await arrived(page, "Welcome back");
  },

  async orders(page, url) {
    await page.goto(`${url}/live/orders`);
    await arrived(page, "Listing Orders");
    await link(page, "New Order");
    await arrived(page, "Save Order");
    await page.getByLabel("Customer").fill("Dale Farm");
    await page.getByLabel("Delivery").selectOption("Courier");
    await button(page, "Save Order");
    await arrived(page, "Order created");
    await row(page, "Dale Farm").getByText("Wrap").click();
    await row(page, "Dale Farm").getByText("Gift").waitFor();
    page.once("dialog", (dialog) => dialog.accept());
    await row(page, "Dale Farm").getByText("Delete").click();
    await row(page, "Dale Farm").waitFor({ state: "detached" });
    await link(page, "Desk");
    await arrived(page, "Note a call");
    await page.locator("#children").getByText("Add one").click();
    await shown(page, "Children: 1");
    await page.getByLabel("New chore").fill("Mop");
    await page.keyboard.press("Enter");
    await shown(page, "Mop");
    await button(page, "Change status");
    await button(page, "At lunch");
    await shown(page, "Status: At lunch");
    await button(page, "Lock up");
    await button(page, "Turn the key");
    await shown(page, "Status: Locked");
  },

  async reports(page, url) {
    await page.goto(`${url}/live/log-in`);
    await arrived(page, "Log in once");
    await page.getByLabel("Email").fill(SEEDED_USER.email);
    await page.getByLabel("Password").fill(SEEDED_USER.password);
    await button(page, "Log in once");
    await arrived(page, "Welcome back");
    await page.goto(`${url}/live/reports`);
    await arrived(page, "Build report");
    await Promise.all([page.waitForResponse(/currency|session/), button(page, "Use dollars")]);
    await button(page, "Build report");
    await shown(page, "Sold for");
    await page.getByLabel("Price list").setInputFiles(file("prices.txt", "text/plain"));
    await button(page, "Import");
    await shown(page, "Imported");
  },
};
