import { describe, expect, test } from "vitest";
import { SEEDED_USER } from "../../app/store.ts";
import { DRIVERS, demo, visitor } from "../drivers.ts";

describe.each(DRIVERS)("live pages through the %s driver", (driver) => {
  async function open(path) {
    const app = await demo();
    const session = await visitor(driver)(app.url + path, { wait: 15_000 });
    /** What the server received after the first load, but for a form's changes. */
    const received = () =>
      app.requests
        .slice(1)
        .filter(({ method }) => method !== "live:change")
        .map(({ method, path, params }) =>
          `${method} ${path} ${params.map((one) => one.join("=")).join("&")}`.trim(),
        );
    return { session, received };
  }

  test("creates, changes, finds and deletes the rows of a stream", async () => {
    const { session, received } = await open("/live/orders");
    await session
      .clickLink("New Order")
      .assertHas("title", { text: "New Order · Hearth" })
      .select("Delivery", "Courier")
      .refuteText("can't be blank")
      .clickButton("Save Order")
      .assertText("can't be blank")
      .fillIn("Customer", "Dale Farm")
      .fillIn("Notes", "Ring\ntwice")
      .check("Gift wrap")
      .clickButton("Save Order")
      .assertPath("/live/orders")
      .assertHas("#flash-info", { text: "Order created successfully" })
      .within({ selector: "tr", text: "Alder Cafe" }, (row) =>
        row.clickButton("Wrap").assertText("Gift"),
      )
      .within({ selector: "tr", text: "Brook" }, (row) =>
        row.clickLink("Delete", { answer: false }),
      )
      .within({ selector: "tr", text: "Cedar" }, (row) => row.clickLink("Delete"))
      .assertHas("#orders tr", { count: 3 })
      .fillIn("Search", "dale")
      .assertHas("#orders tr", { count: 1 })
      .click({ selector: "td", text: "Dale Farm" })
      .assertPath("/live/orders/4");
    expect(received()).toEqual([
      "live:navigate /live/orders/new",
      "live:submit save order[customer]=&order[notes]=&order[delivery]=courier&order[gift]=false",
      "live:submit save order[customer]=Dale Farm&order[notes]=Ring\ntwice&order[delivery]=courier&order[gift]=false&order[gift]=true",
      "live:navigate /live/orders",
      "live:click wrap id=1&value=",
      "live:click delete id=3",
      "live:navigate /live/orders/4",
    ]);
  });

  test("sends each event to its component, nested view or portal's view", async () => {
    const { session } = await open("/live/desk");
    await session
      .within("#children", (counter) => counter.clickButton("Add one"))
      .clickButton("Note a call")
      .clickButton("Note a call")
      .assertText(/Adults: 0.*Children: 1.*Callbacks: 2/)
      .clickButton("Lock up")
      .within("[role=dialog]", (dialog) => dialog.clickButton("Turn the key"))
      .assertText("Status: Locked")
      .refuteHas("[role=dialog]")
      .uncheck("Count visitors")
      .refuteText("Children")
      .check("Count visitors")
      .assertText("Children: 0");
  });

  test("plain elements, keys and a menu", async () => {
    const { session, received } = await open("/live/desk");
    await session
      .click({ selector: "li", text: "Dust" })
      .fillIn("New chore", "Mop")
      .press("#new-chore", "Enter")
      .assertHas("#chores", { text: "Dust Sweep Restock Mop" })
      .clickButton("Change status")
      .clickButton("At lunch")
      .clickButton("Lock up")
      .press("[role=dialog] button", "Escape")
      .refuteHas("[role=dialog]")
      .assertText("Status: At lunch");
    expect(received()).toEqual([
      "live:click first chore=Dust&value=0",
      "live:keydown chore key=Enter&value=Mop",
      "live:click status value=&to=At lunch",
      "live:click ask value=",
      "live:keydown dismiss key=Escape",
    ]);
  });

  test("patches, navigates, redirects and goes back through all three", async () => {
    const { session } = await open("/live/orders");
    await session
      .clickLink("Desk")
      .clickButton("Note a call")
      .clickLink("Evening")
      .assertPath("/live/desk?shift=evening")
      .clickButton("Stay late")
      .assertPath("/live/desk?shift=night")
      .goBack()
      .assertText("The evening shift")
      .assertText("Callbacks: 1")
      .goBack()
      .assertText("The morning shift")
      .goBack()
      .assertText("Listing Orders")
      .clickLink("Desk")
      .assertText("Callbacks: 0")
      .clickButton("Go home")
      .assertPath("/products")
      .assertText("The desk is closed.")
      .goBack()
      .clickButton("Note a call")
      .assertText("Callbacks: 1");
  });

  test("logs in through phx-trigger-action, with the button that was clicked", async () => {
    const { session, received } = await open("/live/orders");
    await session
      .clickLink("Account")
      .assertPath("/live/log-in")
      .assertText("You must log in")
      .fillIn("Email", SEEDED_USER.email)
      .fillIn("Password", SEEDED_USER.password)
      .clickButton("Stay logged in")
      .assertPath("/live/account")
      .assertText("Welcome back!")
      .clickLink("Log out")
      .assertText("Logged out successfully.");
    const fields = `user[email]=${SEEDED_USER.email}&user[password]=${SEEDED_USER.password}&user[remember_me]=true`;
    expect(received().slice(2, 4)).toEqual([
      `live:submit log_in ${fields}`,
      `POST /users/log-in ${fields}`,
    ]);
  });

  test("waits for late content, and uploads in chunks", async () => {
    const { session } = await open("/live/reports");
    await session
      .assertText("128 visitors")
      .upload("Price list", { name: "big.csv", content: "x".repeat(200_000) })
      .clickButton("Import")
      .assertText("too large")
      .reload()
      .upload("Price list", { name: "prices.csv", content: "x".repeat(2500) })
      .clickButton("Import")
      .assertText("Imported prices.csv, 2500 bytes")
      .clickButton("Build report")
      .clickButton("Archive")
      .assertText("Report archived.");
  });
});
