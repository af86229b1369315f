// The app before any edit: markup as Phoenix's generators write it, and tests as people write them.

const input = (form: string, key: string, label: string, type = "text") =>
  `<div class="fieldset"><label for="${form}_${key}">${label}</label><input type="${type}" id="${form}_${key}" name="${form}[${key}]"><!--error ${form}[${key}]--></div>`;

const row = (id: number, name: string) =>
  `<tr id="products-${id}"><td>${name}</td><td><a href="/products/${id}">Show</a> <a href="/products/${id}/edit">Edit</a> <a href="#" phx-click="archive" phx-value-id="${id}">Archive</a> <a href="#" phx-click="delete" phx-value-id="${id}">Delete</a></td></tr>`;

const address = (form: string, title: string) =>
  `<form id="${form}-form" phx-submit="save_${form}"><h2>${title}</h2>${input(form, "street", "Street")}${input(form, "city", "City")}<button id="save-${form}">Save</button></form>`;

export const field = input;

export const PAGES = {
  list: `<nav id="menu"><a href="/products">Products</a> <a href="/orders/new">New Order</a> <a href="/users/settings">Settings</a> <a href="/users/log-out">Log out</a></nav>
<main><header><h1>Listing Products</h1><a class="btn btn-primary" href="/products/new">New Product</a></header>
<div id="toolbar"><button id="export-csv" data-test="export" phx-click="export">Export CSV</button><button id="import-csv" phx-click="import">Import CSV</button></div>
<table><tbody id="products">${row(41, "Lamp")}${row(42, "Kite")}</tbody></table>
<div class="pages"><button phx-click="previous">Previous</button><button phx-click="next">Next</button></div></main>`,

  form: `<main><h1>New Product</h1><form id="product-form" phx-change="validate" phx-submit="save">
${input("product", "name", "Name")}${input("product", "price", "Price", "number")}
<div class="fieldset"><label for="product_category">Category</label><select id="product_category" name="product[category]"><option value="">Choose</option><option value="books">Books</option><option value="toys">Toys</option></select></div>
<div class="fieldset"><label><input type="hidden" name="product[in_stock]" value="false"><input type="checkbox" id="product_in_stock" name="product[in_stock]" value="true">In stock</label></div>
<footer><button class="btn btn-primary">Save Product</button><a href="/products">Cancel</a></footer></form></main>`,

  addresses: `<main><h1>Addresses</h1>${address("billing", "Billing")}${address("shipping", "Shipping")}
<section id="danger"><h2>Danger zone</h2><button phx-click="delete_account">Delete account</button></section>
<ul id="cards"><li id="cards-7">Visa <button phx-click="delete_card" phx-value-id="7">Delete</button></li></ul></main>`,

  post: `<main><h1>Edit Post</h1><form id="post-form" phx-submit="save">${input("post", "title", "Title")}
<fieldset><legend>Audience</legend><label><input type="radio" id="post_audience_public" name="post[audience]" value="public">Public</label><label><input type="radio" id="post_audience_private" name="post[audience]" value="private">Private</label></fieldset>
<button type="button" phx-click="add_tag">Add tag</button><button name="intent" value="draft">Keep as draft</button><button name="intent" value="publish">Publish</button></form></main>`,

  /** A controller renders this one. */
  login: `<main><h1>Welcome</h1><form id="login_form" action="/users/log-in" method="post">${input("user", "email", "Email", "email")}${input("user", "backup_email", "Backup email", "email")}${input("user", "password", "Password", "password")}<button>Log in</button></form>
<a href="/users/register">Sign up</a> <a href="/users/reset-password">Forgot your password?</a></main>`,
};

interface Script {
  page: keyof typeof PAGES;
  /** What follows `visit`. */
  phoenixTest: string[];
  /** What follows `view`. */
  liveViewTest?: string[];
}

const click = (page: Script["page"], call: string, element?: string): Script => ({
  page,
  phoenixTest: [call],
  liveViewTest: element ? [`element(${element})`, "render_click()"] : undefined,
});

/**
 * Only the one that needs it asserts anything. So a test passes with whatever element it is given,
 * and no assertion can save a repair from a wrong choice. `id` is 42.
 */
const SCRIPTS = {
  new: click("list", 'click_link("New Product")', '"a", "New Product"'),
  products: click("list", 'click_link("Products")', '"a", "Products"'),
  settings: click("list", 'click_link("Settings")', '"#menu a", "Settings"'),
  logOut: click("list", 'click_link("Log out")', '"a", "Log out"'),
  export: click("list", 'click_button("Export CSV")', '"button", "Export CSV"'),
  exportById: click("list", 'click_button("#export-csv", "Export")', '"#export-csv"'),
  exportByTestId: click(
    "list",
    'click_button("[data-test=export]", "Export")',
    '"[data-test=export]"',
  ),
  exportInToolbar: click(
    "list",
    'within("#toolbar", &click_button(&1, "Export CSV"))',
    '"#toolbar button", "Export CSV"',
  ),
  newByClass: click("list", 'click_link(".btn-primary", "New")', '"a.btn-primary", "New"'),
  next: click("list", 'click_button("Next")', '"button", "Next"'),
  show: click("list", 'click_link("#products-#{id} a", "Show")', '"#products-#{id} a", "Show"'),
  edit: click(
    "list",
    'within("#products-#{id}", &click_link(&1, "Edit"))',
    '"#products-#{id} a", "Edit"',
  ),
  delete: click(
    "list",
    'click_link("#products-#{id} a", "Delete")',
    '"#products-#{id} a", "Delete"',
  ),
  cancel: click("form", 'click_link("Cancel")', '"a", "Cancel"'),
  create: {
    page: "form",
    phoenixTest: [
      'fill_in("Name", with: "Lamp")',
      'fill_in("Price", with: "12")',
      'select("Category", option: "Toys")',
      'check("In stock")',
      'click_button("Save Product")',
      'assert_has("#flash-info", text: "Saved")',
    ],
    liveViewTest: [
      'form("#product-form", product: %{name: "Lamp", price: "12"})',
      "render_submit()",
      'then(fn html -> assert html =~ "Saved" end)',
    ],
  },
  billing: {
    page: "addresses",
    phoenixTest: [
      'within("#billing-form", fn form -> form |> fill_in("City", with: "Oslo") |> click_button("Save") end)',
    ],
    liveViewTest: ['form("#billing-form", billing: %{city: "Oslo"})', "render_submit()"],
  },
  deleteAccount: click("addresses", 'click_button("Delete account")', '"button", "Delete account"'),
  addTag: click("post", 'click_button("Add tag")', '"button", "Add tag"'),
  publish: {
    page: "post",
    phoenixTest: ['fill_in("Title", with: "Hello")', 'choose("Public")', 'click_button("Publish")'],
  },
  logIn: {
    page: "login",
    phoenixTest: [
      'fill_in("Email", with: "ann@example.com")',
      'fill_in("Password", with: "open sesame")',
      'click_button("Log in")',
    ],
  },
  signUp: click("login", 'click_link("Sign up")'),
  forgot: click("login", 'click_link("Forgot your password?")'),
} satisfies Record<string, Script>;

export type ScriptName = keyof typeof SCRIPTS;
export const scriptOf = (name: ScriptName): Script => SCRIPTS[name];
