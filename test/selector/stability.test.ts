import { expect, test } from "vitest";
import { isStableClass, isStableHref, isStableId } from "../../src/selector/parts/stability.ts";

const split = (list) => list.trim().split(/\s+/);

test.each([
  [
    isStableId,
    "user_email user[email] user_emails_0_address flash-info step-2 address_line_1 oauth2 signUpForm faq",
    `products-4 product_12 42 user4711 phx-GPMsO4A_K2PRHRJx phx-GPMsIypwNNzMkCEy :r1: «r2a» _r_1_ ember12
     radix-:R1: headlessui-menu-button-1 a3f9c2e1 row-3f2504e0-4f89-11d3-9a0c-0305e82c3301 mwAg __TOKEN__`,
  ],
  [
    isStableClass,
    "card btn-primary order-summary top-bar menu__item user-row log-in alert-error productCard",
    `px-4 md:flex w-1/2 -mt-2 text-sm flex col-md-6 top-0 css-1x9f3k2 sc-bdVaJa Story_root__a1B2c
     svelte-1xyz jsx-123 active is-open tab--selected isActive phx-click-loading input-error post-123 bn`,
  ],
  [
    isStableHref,
    "/ /products/new /products?page=2 /2024/05/a-title /api/v2/docs #top http://localhost:4000/users mailto:a@b.c",
    `/products/4 /products/4/edit /posts/42-a-title /x?user_id=4 /reset?token=abc #comment-173
     /log-in/Qm9vX2Zhc3RfdG9rZW4x9Z3 /u/3f2504e0-4f89-11d3-9a0c-0305e82c3301 /log-in/__TOKEN__`,
  ],
])("%o keeps what a developer wrote and nothing else", (isStable, written, madeUp) => {
  expect(split(written).filter((text) => !isStable(text))).toEqual([]);
  expect(split(madeUp).filter((text) => isStable(text))).toEqual([]);
});
