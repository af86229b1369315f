import type { Conn } from "../conn.ts";
import { html } from "../html.ts";
import type { Product } from "../store.ts";
import { form, header } from "./components.ts";
import { checkbox, choices, input, select, textarea } from "./fields.ts";
import { page } from "./layout.ts";

const options = (...labels: string[]) =>
  labels.map((label): [string, string] => [label.toLowerCase(), label]);

const CATEGORIES = options("Furniture", "Kitchen", "Lighting", "Textiles");
const MATERIALS = options("Brass", "Glass", "Linen", "Oak");
const SHIPPING = options("Standard", "Express", "Pickup");
const CHANNELS = options("Online", "Showroom", "Wholesale");

export function productForm(conn: Conn, product: Product, errors: Record<string, string> = {}) {
  const field = (key: string, label: string) => ({
    name: Array.isArray(product[key]) ? `product[${key}][]` : `product[${key}]`,
    label,
    value: product[key],
    error: errors[key],
  });
  const fields = html`
    ${input(field("name", "Name"))}
    ${textarea(field("description", "Description"))}
    <div class="columns">
      ${input({ ...field("price", "Price"), type: "number", step: "any" })}
      ${select(field("category", "Category"), [["", "Choose one"], ...CATEGORIES])}
    </div>
    <div class="columns">
      ${select({ ...field("materials", "Materials"), multiple: true }, MATERIALS)}
      ${choices(field("shipping", "Shipping"), SHIPPING)}
      ${choices(field("channels", "Channels"), CHANNELS)}
    </div>
    ${input({ name: "product[photo]", label: "Photo", type: "file" })}
    ${checkbox({ name: "product[in_stock]", label: "In stock", value: product.inStock })}
    <footer class="actions">
      <button class="btn btn-primary">
        Save Product
      </button>
      <a href="/products" class="btn">Cancel</a>
    </footer>`;

  const title = product.id ? "Edit Product" : "New Product";
  const route = product.id
    ? { action: `/products/${product.id}`, method: "put" }
    : { action: "/products" };
  const look = { id: "product-form", class: "card", enctype: "multipart/form-data" };
  return page(
    conn,
    title,
    html`${header(title, "What customers will see in the shop.")}
      ${form(conn, { ...route, ...look }, fields)}`,
  );
}
