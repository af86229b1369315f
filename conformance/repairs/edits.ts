// Ordinary edits to an app. The right element is marked by what it sends: after a repair the server
// must receive what it did before the edit, but for the differences in `sends`.
import { field, type ScriptName } from "./pages.ts";

type Replacement = [from: string | RegExp, to: string];

export interface Edit {
  name: string;
  script: ScriptName;
  changes: Replacement[];
  sends?: Replacement;
  /** The server refuses the form without this param. */
  requires?: string;
  /** There is no right element any more, or the app is broken. The test must stay as it is. */
  breaks?: boolean;
}

const edit = (name: string, script: ScriptName, ...changes: Replacement[]): Edit => ({
  name,
  script,
  changes,
});
const rename = (script: ScriptName, from: string, to: string) =>
  edit(`${from} becomes ${to}`, script, [`>${from}<`, `>${to}<`]);
const breaking = (name: string, script: ScriptName, ...changes: Replacement[]): Edit => ({
  ...edit(name, script, ...changes),
  breaks: true,
});
const element = (tag: string, text: string) => new RegExp(`<${tag}[^>]*>${text}</${tag}>`, "g");
const fieldOf = (id: string) =>
  new RegExp(`<div class="fieldset"><label for="${id}">.*?</div>`, "g");
const required = (name: string, key: string, markup: string): Edit => ({
  ...edit(`a required ${name}`, "create", ["<footer>", `${markup}<footer>`]),
  requires: `product[${key}]`,
  sends: [new RegExp(` product\\[${key}\\]=("[^"]*")`, "g"), ""],
});
const EXPORT = '<button id="export-csv" data-test="export" phx-click="export">Export CSV</button>';
const SAVE = '<button class="btn btn-primary">Save Product</button>';

const RENAMES = [
  rename("create", "Save Product", "Save"),
  rename("create", "Save Product", "Create product"),
  rename("create", "Save Product", "Submit"),
  rename("create", "Save Product", "Save changes"),
  rename("create", "Save Product", "Enregistrer"),
  rename("create", "Name", "Product name"),
  rename("create", "Name", "Title"),
  rename("create", "Name", "Name *"),
  rename("create", "Price", "Price (EUR)"),
  rename("create", "Price", "Cost"),
  rename("create", "Category", "Department"),
  rename("create", "In stock", "Available"),
  rename("create", "Toys", "Toys and games"),
  rename("cancel", "Cancel", "Discard"),
  rename("cancel", "Cancel", "Back"),
  rename("new", "New Product", "Add product"),
  rename("new", "New Product", "New product"),
  rename("new", "New Product", "New"),
  rename("new", "New Product", "Create an item"),
  rename("products", "Products", "Catalogue"),
  rename("settings", "Settings", "Preferences"),
  rename("settings", "Settings", "My account"),
  rename("logOut", "Log out", "Sign out"),
  rename("export", "Export CSV", "Download CSV"),
  rename("export", "Export CSV", "Export"),
  rename("next", "Next", "Older"),
  rename("show", "Show", "View"),
  rename("show", "Show", "Details"),
  rename("edit", "Edit", "Modify"),
  rename("edit", "Edit", "Bearbeiten"),
  rename("delete", "Delete", "Remove"),
  rename("billing", "City", "Town"),
  rename("billing", "Save", "Update address"),
  rename("deleteAccount", "Delete account", "Close my account"),
  rename("addTag", "Add tag", "New tag"),
  rename("publish", "Publish", "Go live"),
  rename("publish", "Public", "Everyone"),
  rename("publish", "Title", "Headline"),
  rename("logIn", "Log in", "Sign in"),
  rename("logIn", "Log in", "Continue"),
  rename("logIn", "Email", "E-mail address"),
  rename("logIn", "Password", "Your password"),
  rename("signUp", "Sign up", "Create an account"),
  rename("forgot", "Forgot your password?", "Reset password"),
  edit("a link becomes an icon", "delete", [
    ">Delete<",
    ' aria-label="Delete"><span class="hero-trash"></span><',
  ]),
  edit("a link becomes a button", "delete", [
    /<a href="#" (phx-click="delete"[^>]*)>Delete<\/a>/g,
    "<button $1>Delete</button>",
  ]),
  edit(
    "three words change at once",
    "create",
    [">Name<", ">Title<"],
    [">Price<", ">Unit price<"],
    [">Save Product<", ">Save<"],
  ),
];

const IDS = [
  edit("a form id gets underscores", "create", ["product-form", "product_form"]),
  edit("a form id gets a prefix", "create", ["product-form", "new-product-form"]),
  edit("a form id is replaced", "create", ["product-form", "editor"]),
  edit("a form loses its id", "create", [' id="product-form"', ""]),
  edit("one of two form ids changes", "billing", ["billing-form", "billing-address"]),
  edit("row ids become singular", "edit", ['id="products-', 'id="product-']),
  edit("row ids get a word", "delete", ['id="products-', 'id="product-row-']),
  edit("row ids are replaced", "show", ['id="products-', 'id="items-']),
  edit("a button id gets a suffix", "exportById", ["export-csv", "export-csv-button"]),
  edit("a button id is shortened", "exportById", ["export-csv", "export"]),
  edit("a test id changes", "exportByTestId", ['data-test="export"', 'data-test="export-button"']),
  edit("a test id changes its attribute", "exportByTestId", ["data-test=", "data-testid="]),
  edit("a container id changes", "exportInToolbar", ['"toolbar"', '"product-toolbar"']),
  edit("a menu id is replaced", "settings", ['"menu"', '"top-nav"']),
  edit("a class changes", "newByClass", ["btn btn-primary", "button is-main"]),
  edit(
    "an id and a text change",
    "edit",
    ['id="products-', 'id="product-'],
    [">Edit<", ">Change<"],
  ),
  {
    ...edit("a param is renamed", "create", ["product[name]", "product[title]"]),
    sends: ["product[title]", "product[name]"],
  },
  {
    ...edit("a form's params are renamed", "create", ["product[", "item["]),
    sends: ["item[", "product["],
  },
] satisfies Edit[];

const TWINS = [
  edit("a longer link is added", "new", [
    "</nav>",
    '<a href="/categories/new">New Product Category</a></nav>',
  ]),
  edit("a link is repeated in the footer", "new", [
    "</main>",
    '</main><footer><a href="/products/new">New Product</a></footer>',
  ]),
  edit("a longer button is added", "export", [
    EXPORT,
    `<button phx-click="export_all">Export CSV for all shops</button>${EXPORT}`,
  ]),
  edit("a second submit button is added", "create", [
    SAVE,
    `<button name="again" value="1">Save Product and add another</button>${SAVE}`,
  ]),
  edit("a second form has the same label", "create", [
    "<main>",
    `<aside><form id="newsletter" phx-submit="subscribe">${field("reader", "name", "Name")}<button>Subscribe</button></form></aside><main>`,
  ]),
  edit("a second form has the same button", "logIn", [
    "</main>",
    `<form id="sso_form" action="/users/sso" method="post">${field("sso", "domain", "Domain")}<button>Log in</button></form></main>`,
  ]),
  edit("a row gets a longer link", "edit", [
    /<a href="(\/products\/\d+)\/edit">/g,
    '<a href="$1/stock">Edit stock</a> $&',
  ]),
];

const MOVES: Edit[] = [
  edit(
    "a button moves into a dialog",
    "exportInToolbar",
    [EXPORT, ""],
    ["</main>", `<dialog id="more" open>${EXPORT}</dialog></main>`],
  ),
  edit(
    "a button moves to the header",
    "exportInToolbar",
    [EXPORT, ""],
    ["</header>", `${EXPORT}</header>`],
  ),
  {
    ...edit("a button moves into a closed dialog", "export", [
      EXPORT,
      `<button aria-haspopup="dialog" phx-click="open">More</button><!--closed <dialog open>${EXPORT}</dialog>-->`,
    ]),
    sends: ["open\n", ""],
  },
  edit(
    "a link moves out of the menu",
    "settings",
    ['<a href="/users/settings">Settings</a>', ""],
    ["</main>", '</main><footer><a href="/users/settings">Settings</a></footer>'],
  ),
  edit("fields move into another form", "billing", [
    '<form id="billing-form" phx-submit="save_billing">',
    `<form id="billing-form" phx-submit="save_vat">${field("company", "vat", "VAT number")}</form><form id="invoice-address" phx-submit="save_billing">`,
  ]),
];

const NEW_FIELDS = [
  required("text field", "sku", field("product", "sku", "SKU")),
  required("number", "weight", field("product", "weight", "Weight", "number")),
  required("date", "available_on", field("product", "available_on", "Available on", "date")),
  required("email address", "contact", field("product", "contact", "Contact", "email")),
  required(
    "select",
    "size",
    '<div><label for="size">Size</label><select id="size" name="product[size]"><option value="">Choose</option><option value="s">Small</option></select><!--error product[size]--></div>',
  ),
  required(
    "checkbox",
    "terms",
    '<div><label><input type="hidden" name="product[terms]" value="false"><input type="checkbox" name="product[terms]" value="true">I accept the terms</label><!--error product[terms]--></div>',
  ),
];

const REMOVALS = [
  breaking("Save is removed", "create", [SAVE, ""]),
  breaking("Save is disabled", "create", ['btn-primary">Save', 'btn-primary" disabled>Save']),
  breaking("Save gives way to Preview", "create", [
    SAVE,
    '<button name="preview" value="1">Preview</button>',
  ]),
  breaking("Name is removed", "create", [fieldOf("product_name"), ""]),
  breaking("Price gives way to Weight", "create", [
    fieldOf("product_price"),
    field("product", "weight", "Weight", "number"),
  ]),
  breaking("an option is removed", "create", [element("option", "Toys"), ""]),
  breaking("Cancel is removed", "cancel", [element("a", "Cancel"), ""]),
  breaking("New Product is removed beside New Order", "new", [element("a", "New Product"), ""]),
  breaking("Products is removed", "products", [element("a", "Products"), ""]),
  breaking("Log out gives way to Log in", "logOut", ['log-out">Log out', 'log-in">Log in']),
  breaking("Export is removed beside Import", "export", [EXPORT, ""]),
  breaking("a button with an id is removed", "exportById", [EXPORT, ""]),
  breaking("Next is removed beside Previous", "next", [element("button", "Next"), ""]),
  breaking("Edit is removed", "edit", [element("a", "Edit"), ""]),
  breaking("Edit is removed from one row", "edit", ['<a href="/products/42/edit">Edit</a>', ""]),
  breaking("Delete is removed beside Archive", "delete", [element("a", "Delete"), ""]),
  breaking("the row is missing", "delete", [/<tr id="products-42">.*?<\/tr>/g, ""]),
  breaking("one of two forms is removed", "billing", [/<form id="billing-form".*?<\/form>/g, ""]),
  breaking("one of two Save buttons is removed", "billing", [
    '<button id="save-billing">Save</button>',
    "",
  ]),
  breaking("one of two City fields is removed", "billing", [fieldOf("billing_city"), ""]),
  breaking("Delete account is removed beside Delete", "deleteAccount", [
    element("button", "Delete account"),
    "",
  ]),
  breaking("Add tag is removed", "addTag", [element("button", "Add tag"), ""]),
  breaking("Publish is removed beside a draft button", "publish", [
    element("button", "Publish"),
    "",
  ]),
  breaking("Public is removed beside Private", "publish", [
    /<label><input[^>]*>Public<\/label>/g,
    "",
  ]),
  breaking("Email is removed beside Backup email", "logIn", [fieldOf("user_email"), ""]),
  breaking("Sign up is removed", "signUp", [element("a", "Sign up"), ""]),
];

export const EDITS: Edit[] = [...RENAMES, ...IDS, ...TWINS, ...MOVES, ...NEW_FIELDS, ...REMOVALS];

export interface RouteEdit {
  /** The LiveView's module and action, which the edit keeps. */
  view: string;
  action: string;
  from: string;
  /** Absent if the route is removed. */
  to?: string;
}

const route = (view: string, action: string, from: string, to?: string): RouteEdit => ({
  view,
  action,
  from,
  to,
});

/** All are made at once, in one router. */
export const ROUTE_EDITS = [
  route("InvoiceLive", "index", "/invoices", "/billing/invoices"),
  route("InvoiceLive", "edit", "/invoices/:id/edit", "/billing/invoices/:id/edit"),
  route("CustomerLive", "index", "/customers", "/clients"),
  route("CustomerLive", "show", "/customers/:id", "/clients/:id"),
  route("ReportLive", "index", "/admin/reports", "/reports"),
  route("PasswordLive", "edit", "/users/change_password", "/users/change-password"),
  route("TicketLive", "new", "/tickets/new", "/tickets/create"),
  route("ProfileLive", "show", "/profile", "/account/profile"),
  route("TeamLive", "show", "/team/:id", "/teams/:id"),
  route("CouponLive", "index", "/coupons"),
  route("TicketLive", "edit", "/tickets/:id/edit"),
  route("AuditLive", "index", "/admin/orders"),
];
