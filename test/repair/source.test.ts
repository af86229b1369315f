import { expect, test } from "vitest";
import { rewriteLiteral } from "../../src/repair/source.ts";

const parts = ["#post-", { code: "post.id" }, " #comment-", { code: "comment.id" }, " .old"];
const rewritten = (old, now) => rewriteLiteral({ start: 0, end: 1, parts }, old, now)?.text;

test.each([1, 2])("each interpolation stays where it was, when the second id is %i", (id) => {
  expect(rewritten(`#post-1 #comment-${id} .old`, `#post-1 #comment-${id} .new`)).toBe(
    '"#post-#{post.id} #comment-#{comment.id} .new"',
  );
});

test("a selector that keeps one of two equal ids is refused", () => {
  expect(rewritten("#post-1 #comment-1 .old", "#comment-1 .new")).toBeUndefined();
});
