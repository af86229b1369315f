import type { Person } from "../person.ts";
import type { Flow } from "./flow.ts";

const ADA = { email: "ada@example.com", password: "a long made-up phrase" };
const withAda = { start: "/users/log-in", given: { users: [ADA] } };
const loggedIn = {
  ...withAda,
  start: "/users/settings",
  replayMayWarn: "Replay starts logged out",
  async before(person: Person) {
    await person.visit("/users/log-in");
    await logIn(person, "text=Log in once");
  },
};

async function logIn(person: Person, button: string, password = ADA.password): Promise<void> {
  await person.type("#user_email", ADA.email);
  await person.type("#user_password", password);
  await person.click(button);
}

async function openMailedLink(person: Person): Promise<void> {
  await person.click("text=the mailbox");
  await person.click("p a");
}

async function register(person: Person): Promise<void> {
  await person.type("#user_email", ADA.email);
  await person.click("text=Create an account");
  await openMailedLink(person);
  await person.click("text=Confirm and stay");
}

async function setPassword(person: Person, password: string): Promise<void> {
  await person.type("#user_password", password);
  await person.type("#user_password_confirmation", password);
  await person.click("text=Save password");
}

export const accounts: Flow[] = [
  { name: "log-in-and-stay", ...withAda, act: (person) => logIn(person, "text=Log in and stay") },
  { name: "log-in-once", ...withAda, act: (person) => logIn(person, "text=Log in once") },
  {
    name: "log-in-without-account",
    start: "/users/log-in",
    act: (person) => logIn(person, "text=Log in and stay"),
  },
  {
    name: "log-in-at-second-try",
    ...withAda,
    async act(person) {
      await logIn(person, "text=Log in and stay", "not the right phrase");
      await logIn(person, "text=Log in and stay");
    },
  },
  {
    name: "log-in-by-mail",
    ...withAda,
    async act(person) {
      await person.type("#magic_email", ADA.email);
      await person.click("text=Mail me a link");
      await openMailedLink(person);
      await person.click("text=Only this time");
    },
  },
  { name: "register", start: "/users/register", act: register },
  {
    name: "register-then-log-in-by-password",
    start: "/users/register",
    async act(person) {
      await register(person);
      await person.click("text=Settings");
      await setPassword(person, ADA.password);
      await person.click("text=Log out");
      await person.click("text=Log in");
      await logIn(person, "text=Log in and stay");
    },
  },
  {
    name: "logged-in-setting",
    ...loggedIn,
    async act(person) {
      await person.type("#user_nickname", "Countess");
      await person.click("text=Rename");
    },
  },
  {
    name: "logged-in-new-password",
    ...loggedIn,
    act: (person) => setPassword(person, "another made-up phrase"),
  },
  { name: "log-out-from-live-page", ...loggedIn, act: (person) => person.click("text=Log out") },
  {
    name: "log-out-from-static-page",
    ...loggedIn,
    start: "/notes",
    act: (person) => person.click("text=Log out"),
  },
];
