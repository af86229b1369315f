import { expect } from "vitest";
import type { View } from "../../support/browser/view.ts";

/** Waits for as long as the replay gets on, and shows a failed step's message if there is one. */
export async function expectStatus(panel: View, text: string) {
  const status = async () => (await panel.texts("#replay-status, .failure")).join("\n");
  for (let now = await status(); !now.includes(text); now = await status()) {
    expect(now).not.toMatch(/^Step \d+ of \d+ failed/);
    await expect.poll(status, { message: `waiting for "${text}"`, interval: 100 }).not.toBe(now);
  }
}

export async function openFile(panel: View, data: unknown) {
  await panel.click("#library");
  await panel.waitFor("#open-file");
  await panel.evaluate((text) => {
    const { files, items } = new DataTransfer();
    items.add(new File([text], "flow.json"));
    Object.assign(document.querySelector("#file"), { files }).dispatchEvent(new Event("change"));
  }, JSON.stringify(data));
  await panel.waitFor("#steps");
}
