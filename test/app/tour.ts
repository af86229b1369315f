import type { View } from "../support/browser/view.ts";

/** From /products: fails validation once, then creates a product. */
export async function createProduct(page: View, name = "Brass Lamp") {
  await page.click("a", "New Product");
  await page.click("button", "Save Product");
  await page.waitFor(".text-error");
  await page.fill("#product_name", name);
  await page.fill("#product_price", "49.5");
  await page.select("#product_category", "Lighting");
  await page.click("label", "Express");
  await page.click("label", "In stock");
  await page.click("button", "Save Product");
  await page.waitFor("#flash-info");
}
