import type { Page } from "playwright";

const button = (page: Page, name: string) =>
  page.getByRole("button", { name, exact: true }).click();
const heading = (page: Page, name: string) => page.getByRole("heading", { name }).waitFor();

async function send(page: Page) {
  await button(page, "Send");
  await heading(page, "Sent");
}

async function drag(page: Page, from: string, to: string) {
  const { x, y, width, height } = await page.locator(to).boundingBox();
  await page.hover(from);
  await page.mouse.down();
  await page.mouse.move(x + width / 2, y + height / 2, { steps: 4 });
  await page.mouse.up();
}

async function opened(page: Page, act: () => Promise<void>) {
  const [tab] = await Promise.all([page.waitForEvent("popup"), act()]);
  await tab.waitForLoadState();
  return tab;
}

/** The library is ready for the elements that it has just put in. */
const idle = (page: Page) =>
  page.waitForFunction(
    '!document.querySelector("[aria-busy], .htmx-request, .htmx-settling, .htmx-added")',
  );

const notes = {
  async act(page: Page) {
    await page.hover("a");
    // Turbo fetches the page now, and not at the click.
    if (page.url().includes("turbo")) await page.waitForResponse("**/new");
    await page.click("a");
    await heading(page, "New note");
    await idle(page);
    await button(page, "Save");
    await page.getByRole("alert").waitFor();
    await idle(page);
    await page.getByLabel("Title").fill("Milk");
    await button(page, "Try again");
    await heading(page, "Saved");
  },
  steps: ["Click “New note”", "Click “Save”", "Fill in “Title” with “Milk”", "Click “Try again”"],
};

/** By the path at which each begins: what a person does, and the steps that it must give. */
export const FLOWS: Record<string, { act(page: Page): Promise<void>; steps: string[] }> = {
  pointer: {
    async act(page) {
      await page.hover("#edit");
      await page.hover("#file");
      await button(page, "Print");
      await page.hover("#account");
      await button(page, "Profile");
      await page.hover("#share");
      await page.click("#mail");
      await page.dblclick("#prose");
      await page.dblclick("#task");
      await page.click("#star");
      await page.getByText("Pick").click({ modifiers: ["Shift"] });
      await button(page, "Sort");
      await page.click("#newest");
      await drag(page, "#card", "#done");
      await drag(page, "#chip", "#tray");
      await send(page);
    },
    steps: [
      "Hover over “File”",
      "Click “Print”",
      "Hover over “Account”",
      "Click “Profile”",
      "Hover over “Share”",
      "Click “By mail”",
      "Double-click “Buy milk”",
      "Click “Star”",
      "Click “Pick” with Shift",
      "Click “Sort”",
      "Click “Newest”",
      "Drag “Card” to “Done”",
      "Drag “Chip” to “Tray”",
      "Click “Send”",
    ],
  },

  fields: {
    async act(page) {
      await page.getByLabel("Day").pressSequentially("01012030");
      await page.keyboard.press("ArrowUp");
      await page.getByLabel("Shade").fill("#336699");
      await drag(page, "[name=volume]", "[name=street]");
      await page.getByLabel("City").click();
      const input = await page.context().newCDPSession(page);
      for (const text of ["k", "きょうと"])
        await input.send("Input.imeSetComposition", { text, selectionStart: 1, selectionEnd: 1 });
      await input.send("Input.insertText", { text: "京都" });
      await page.keyboard.press("ControlOrMeta+a");
      await page.keyboard.press("ControlOrMeta+c");
      await page.getByLabel("Street").press("ControlOrMeta+v");
      await page.keyboard.press("Control+k");
      await page.getByLabel("Code").pressSequentially("ab", { delay: 30 });
      await page.getByLabel("Due").click();
      await page.click("#today");
      await page.getByText("Newsletter").click();
      await page.getByText("Gift").click();
      await page.click("#plain");
      await page.keyboard.type("Hi");
      await page.click("#editor");
      await page.keyboard.type("Once upon", { delay: 30 });
      await button(page, "Sign");
      await send(page);
    },
    steps: [
      "Fill in “Day” with “2031-01-01”",
      "Fill in “Shade” with “#336699”",
      "Fill in “Volume” with “100”",
      "Fill in “City” with “京都”",
      "Fill in “Street” with “京都”",
      "Press Control+k on “Street”",
      "Fill in “Code” with “AB”",
      "Click “Due”",
      "Click “Today”",
      "Check “Newsletter”",
      "Choose “Gift”",
      "Fill in “Summary” with “Hi”",
      "Fill in “Story” with “Once upon”",
      "Click “Sign”",
      "Click “Send”",
    ],
  },

  changing: {
    async act(page) {
      await page.click("[href='#few']");
      await page.getByRole("switch").click();
      await page.getByRole("switch").click();
      await page.locator("#early").evaluate((twin) => twin.toggleAttribute("hidden"));
      await button(page, "Skip");
      await button(page, "Fresh");
      await button(page, "-");
      await send(page);
    },
    steps: ["Orders", "Mute", "Unmute", "Skip", "Fresh", "-", "Send"].map(
      (name) => `Click “${name}”`,
    ),
  },

  nested: {
    async act(page) {
      await page
        .frameLocator("#outer")
        .frameLocator("iframe")
        .locator("input")
        .pressSequentially("deep");
      await page.frameLocator("#foreign").locator("button").click();
      await page.waitForFunction('document.title === "paid"');
      await page.locator("#card input").pressSequentially("shade");
      await send(page);
    },
    steps: [
      "Fill in “word” with “deep”",
      "Click “Pay”",
      "Fill in “nick” with “shade”",
      "Click “Send”",
    ],
  },

  turbo: notes,
  boost: notes,

  parts: {
    async act(page) {
      await button(page, "Reply");
      await page.locator("[name=text]").pressSequentially("Yes");
      await idle(page);
      await button(page, "Post");
      await page.getByText("Posted").waitFor();
    },
    steps: ["Click “Reply”", "Fill in “text” with “Yes”", "Click “Post”"],
  },

  tabs: {
    async act(page) {
      const terms = await opened(page, () => page.click("a"));
      await terms.getByLabel("Name").fill("Ann");
      await button(terms, "Agree");
      await heading(terms, "Agreed");
      await page.bringToFront();
      const popup = await opened(page, () => button(page, "Approval"));
      await Promise.all([popup.waitForEvent("close"), button(popup, "Approve")]);
      await send(page);
    },
    steps: [
      "Click “Terms”",
      "Fill in “Name” with “Ann”",
      "Click “Agree”",
      "Switch to the tab at /tabs",
      "Click “Approval”",
      "Click “Approve”",
      "Switch to the tab at /tabs",
      "Click “Send”",
    ],
  },
};
