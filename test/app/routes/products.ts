import { type Conn, listParam, param, type Reply, type Route, redirect } from "../conn.ts";
import { blankProduct, type Product } from "../store.ts";
import { errorPage } from "../views/layout.ts";
import { productForm } from "../views/product-form.ts";
import { productIndex, productPage } from "../views/products.ts";

const PAGE_SIZE = 5;

export const productRoutes: Route[] = [
  ["GET", "/products", index],
  ["GET", "/products/new", (conn) => productForm(conn, blankProduct())],
  ["POST", "/products", create],
  ["GET", "/products/:id", withProduct(productPage)],
  ["GET", "/products/:id/edit", withProduct(productForm)],
  ["PUT", "/products/:id", withProduct(update)],
  ["DELETE", "/products/:id", withProduct(remove)],
];

function withProduct(handle: (conn: Conn, product: Product) => Reply) {
  return (conn: Conn) => {
    const product = conn.store.products.find(({ id }) => String(id) === conn.pathParams.id);
    return product ? handle(conn, product) : errorPage(conn, 404, "Not Found");
  };
}

function index(conn: Conn) {
  const query = param(conn, "q");
  const found = conn.store.products
    .filter(({ name }) => name.toLowerCase().includes(query.toLowerCase()))
    .reverse();
  const pageCount = Math.max(1, Math.ceil(found.length / PAGE_SIZE));
  const asked = Number.parseInt(param(conn, "page"), 10) || 1;
  const pageNumber = Math.min(Math.max(asked, 1), pageCount);
  const products = found.slice((pageNumber - 1) * PAGE_SIZE, pageNumber * PAGE_SIZE);
  return productIndex(conn, { products, query, pageNumber, pageCount });
}

function create(conn: Conn) {
  const product = cast(conn, blankProduct());
  const errors = validate(product);
  if (errors) return productForm(conn, product, errors);
  product.id = ++conn.store.lastProductId;
  conn.store.products.push(product);
  return redirect(conn, `/products/${product.id}`, { info: "Product created successfully." });
}

function update(conn: Conn, product: Product) {
  const changed = cast(conn, product);
  const errors = validate(changed);
  if (errors) return productForm(conn, changed, errors);
  Object.assign(product, changed);
  return redirect(conn, `/products/${product.id}`, { info: "Product updated successfully." });
}

function remove(conn: Conn, product: Product) {
  conn.store.products = conn.store.products.filter((other) => other !== product);
  return redirect(conn, "/products", { info: "Product deleted successfully." });
}

function cast(conn: Conn, product: Product): Product {
  const field = (key: string) => param(conn, `product[${key}]`);
  return {
    id: product.id,
    name: field("name").trim(),
    description: field("description"),
    price: field("price"),
    category: field("category"),
    materials: listParam(conn, "product[materials][]"),
    shipping: field("shipping"),
    channels: listParam(conn, "product[channels][]"),
    inStock: field("in_stock") === "true",
    photo: field("photo") || product.photo,
  };
}

function validate({ name, price }: Product) {
  const errors = {
    name: !name && "can't be blank",
    price: price && !(Number(price) > 0) && "must be greater than 0",
  };
  return Object.values(errors).some(Boolean) ? errors : undefined;
}
