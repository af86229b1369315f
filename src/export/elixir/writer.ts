import type { GestureStep, Request } from "../../recording/format.ts";
import type { Claim } from "../assertions/checks.ts";
import type { Message } from "../evidence/messages.ts";
import type { Outcome } from "../evidence/outcomes.ts";
import type { TestPage } from "../evidence/pages.ts";
import type { Scene } from "../evidence/scenes.ts";
import type { TextRule } from "../select.ts";
import type { Expr, Noted } from "./syntax.ts";

/** A target's way of saying things. The walk decides what is to be said. */
export interface Writer {
  /** Writes code that sends the first of `messages` from `page`. Returns how many it sends. */
  send(scene: Scene, messages: Message[], page?: TestPage): number;
  visit(scene: Scene, path: Expr): void;
  /** For a library with its own way to click a link in an email. Returns whether it could. */
  followMail?(scene: Scene): boolean;
  /** Whether its calls look for their elements on this page, and so fail on any other. */
  readsPage(page: TestPage): boolean;
  /** If the outcome can be proven, a function that writes its assertion. */
  assertion(scene: Scene, outcome: Outcome): (() => void) | undefined;
  /** Its rule for text, and its way to make a claim. */
  claims: {
    textOf: TextRule;
    /** May return why the claim will fail under this library all the same. */
    write(scene: Scene, claim: Claim): string | undefined;
  };
  /** Whether its code expects the error that this request met, which then needs no warning. */
  expectsError?(scene: Scene, request: Request): boolean;
  /** Writes the likeliest call for a step that has no evidence. */
  guess?(scene: Scene, step: GestureStep): void;
  /** Waits for the patch, navigation or redirect that the LiveView orders on its own. */
  awaitMove?(scene: Scene): void;
  /** Follows the request that gave the file, unless that has asserted its own success. */
  download?(scene: Scene, name: string): void;
  /** For a library that holds a value before it is sent: writes the last of `script.unsent`. */
  enterUnsent?(): void;
  /** Keeps a place for a warning that has no code. */
  comment(scene: Scene): void;
  /** Keeps a place for a statement that a later step may turn out to need. */
  reserve(page: TestPage): Slot;
  /** The test's body, once the walk has ended. */
  statements(): Noted[];
}

export interface Slot {
  /** Code for the page's HTML and its path at this place, if the test knows the path. */
  html(): Expr;
  path?: () => Expr;
  fill(statement: Expr): void;
}
