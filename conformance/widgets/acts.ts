import { expect, type Page } from "@playwright/test";
import { awaitTimers, watchTimers } from "../../src/session/dom/timers.ts";

/** A person never outruns a widget's timers, nor the next frame. */
async function calmly(page: Page, act: () => Promise<unknown>) {
  await page.evaluate(watchTimers);
  await act();
  await page.evaluate(awaitTimers);
  await nextFrame(page);
}

const nextFrame = (page: Page) =>
  page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));

export const click = (page: Page, selector: string) => calmly(page, () => page.click(selector));

export const press = (page: Page, ...keys: string[]) =>
  calmly(page, async () => {
    for (const key of keys) {
      await page.keyboard.press(key);
      await nextFrame(page);
    }
  });

export const type = (page: Page, text: string) => press(page, ...text);

async function dragThrough(page: Page, css: string, ...path: [number, number][]) {
  const box = await page.locator(css).boundingBox();
  for (const [index, [x, y]] of path.entries()) {
    await page.mouse.move(box.x + x, box.y + y, { steps: 6 });
    if (index === 0) await page.mouse.down();
  }
  await page.mouse.up();
}

/** For each of the pages: what a person does before saving, and what the server gets. */
export const FLOWS: Record<string, { act(page: Page): Promise<void>; sent: object }> = {
  keys: {
    async act(page) {
      await page.getByLabel("Name").click();
      await type(page, "Ada");
      await page.getByLabel("Phone").selectText();
      await type(page, "555-0142");
      await page.getByLabel("Labels").click();
      await type(page, "red,blue,grey,");
      await press(page, "Backspace");
      await page.getByLabel("Card").click();
      await type(page, "123456");
      await page.getByLabel("Code").click();
      await type(page, "ab");
      await page.getByLabel("Title").click();
      await type(page, "Go");
    },
    sent: {
      name: "Ada",
      digits: "5550142",
      labels: "red,blue",
      member: "123-456",
      upper: "AB",
      slug: "go",
    },
  },

  pickers: {
    async act(page) {
      await click(page, "#due");
      await click(page, "[aria-label='May 15, 2030']");
      await click(page, ".tagify__input");
      await type(page, "red,blue,");
      await click(page, "#topics + div .ts-control");
      await type(page, "tea,jam,");
      await click(page, "#colour + div .ts-control");
      await type(page, "gre");
      await press(page, "Enter");
      await click(page, "#size + div .ts-control");
      await click(page, ".option:has-text('Large')");
    },
    sent: { due: "2030-05-15", tags: "red,blue", topics: "tea,jam", colour: "2", size: "2" },
  },

  editors: {
    async act(page) {
      await click(page, ".ql-editor");
      await type(page, "Once ");
      await click(page, ".ql-bold");
      await type(page, "uponn");
      await press(page, "Backspace");
      await press(page, "Enter");
      await type(page, "a time");
      await click(page, "trix-editor");
      await type(page, "Buy more milk");
      await press(page, ...Array(4).fill("Shift+ArrowLeft"));
      await click(page, "[data-trix-attribute=italic]");
    },
    sent: {
      story: "<p>Once <strong>upon</strong></p><p>a time</p>",
      note: "<div>Buy more <em>milk</em></div>",
    },
  },

  pointer: {
    async act(page) {
      await page.click("#rating", { position: { x: 230, y: 10 } });
      await page.click("#meter", { position: { x: 170, y: 5 } });
      await page.click("#row", { button: "right" });
      await page.click("#archive");
      const tasks = page.locator("#tasks li");
      await page.getByText("Wash").hover();
      await page.mouse.down();
      const { x, y, height } = await page.getByText("Fold").boundingBox();
      await expect(async () => {
        for (const right of [30, 40])
          await page.mouse.move(x + right, y + height / 2, { steps: 2 });
        expect(await tasks.nth(2).textContent()).toBe("Wash");
      }).toPass({ intervals: [100] });
      await page.mouse.up();
      await dragThrough(page, "#pad", [21, 21], [61, 61], [121, 21]);
      await dragThrough(page, "#pad", [141, 61], [181, 61]);
      await dragThrough(page, "#thumb", [10, 10], [150, 10]);
    },
    sent: {
      stars: "5",
      strength: "9",
      archived: "yes",
      order: "Dry,Fold,Wash,Iron",
      strokes: "2x2-12x2,14x6-18x6",
      volume: "7",
    },
  },

  files: {
    async act(page) {
      const [chooser] = await Promise.all([
        page.waitForEvent("filechooser"),
        page.click("#attach"),
      ]);
      await chooser.setFiles({
        name: "plan.txt",
        mimeType: "text/plain",
        buffer: Buffer.from("Go"),
      });
      await Promise.all([page.waitForEvent("download"), page.getByText("Rows").click()]);
    },
    sent: { file: "plan.txt" },
  },

  feed: {
    async act(page) {
      page.removeAllListeners("dialog");
      const answers = [true, "Plan", true, false];
      page.on("dialog", (dialog) => {
        const answer = answers.shift();
        return answer ? dialog.accept(String(answer)) : dialog.dismiss();
      });
      await page.click("#rename");
      await expect(async () => {
        await page.mouse.wheel(0, 600);
        expect(await page.getByText("Post 2").count()).toBe(1);
      }).toPass({ intervals: [50] });
      await page.getByText("Post 2").click();
    },
    sent: { title: "Plan true false", post: "Post 2" },
  },

  unknown: {
    async act(page) {
      await page.hover("#dial");
      await page.mouse.wheel(0, 100);
      await expect(page.locator("[name=turns]")).toHaveValue("1");
    },
    sent: { turns: "1" },
  },
};
