// Finds the tokens that a server issues, by their format or by the name that they are given.

import { isSecretName, wordsOf } from "./names.ts";
import { isMasked, TOKEN } from "./placeholders.ts";

const SHORTEST_TOKEN = 8;
/** For a parameter whose name says little, such as `code`. */
const LONG_TOKEN = 20;

/** An escape before a token may end in a letter or a digit, as `%22` does. */
const WORD_START = String.raw`(?<!(?<!%\w|\\u\w{3}|\\)[a-zA-Z\d])`;
/** Phoenix's signed and encrypted tokens, and JWTs. */
const SIGNED = String.raw`(?:SFMyNTY|XCP|QTEyOEdDTQ|(?<![_-])eyJ[\w-]{8,})\.[\w.-]{20,}`;
/**
 * Common API keys, of any length. Pages are also searched with secretlint's rules, which know more
 * vendors but only exact lengths, lack Stripe and Google, and are too large for a content script.
 */
const API_KEY = [
  String.raw`(?:[sr]k_(?:live|test)_|whsec_|gh[oprsu]_|github_pat_|glpat-|xox[abeprs]-|xapp-)[\w-]{20,}`,
  String.raw`(?:sk-(?:proj|ant|svcacct|admin)-|AIza|GOCSPX-|ya29\.)[\w-]{20,}`,
  String.raw`sk-[a-zA-Z\d]{32,}`,
  String.raw`SG\.[\w-]{16,64}\.[\w-]{16,}`,
  String.raw`A[KS]IA[A-Z\d]{16}\b`,
].join("|");
const KNOWN_FORMAT = new RegExp(`${WORD_START}(?:${SIGNED}|${API_KEY})`, "g");
const PRIVATE_KEY = /^-----BEGIN [A-Z ]*PRIVATE KEY/;

const TOKEN_CHARACTERS = /^[\w%.~+/=:-]+$/;
const CSRF_NAME =
  /[cx]srf(?!.* (url|path|header|param|name)$)|authenticity token$|phx (session|static)$/;
const TOKEN_NAME = /token$/;
/** These also name ordinary things, such as the sessions of a conference. */
const LIKELY_TOKEN_NAME =
  /(\bsession( id| key)?|sessid|secret|signature|\bsig|\bhmac|credential|\bjwt|\bauth|authorization|code verifier|saml ?response)$/;

/** A quote in a script or in JSON, which may itself be inside a string, an attribute or a URL. */
const QUOTE = String.raw`\\{0,7}(?:["'\x60]|&(?:amp;)?(?:quot|apos|#0?3[49]|#x2[27]);|%22|u002[27])`;
const VALUE = String.raw`(?:[\w.~+/=-]|%(?:25)?(?:2[bf]|3d)|\\{1,3}(?:/|u002[bf]|u003d)){8,20000}`;
/** `csrfToken = "…"`, `"X-CSRF-Token": "…"` and `setRequestHeader("X-CSRF-Token", "…")`. */
const ASSIGNMENT = new RegExp(
  String.raw`((?:[cx]srf|token|secret|session|password|jwt|(?:api|access|private)[_-]?key)[\w-]{0,12})` +
    String.raw`((?:${QUOTE}\]?\s{0,4}(?:[:=,]|=>|%3A)|\s{0,4}[:=])\s{0,40}${QUOTE})(${VALUE})(?=${QUOTE})`,
  "gi",
);
const AUTHORIZATION = new RegExp(`((?:Bearer|Basic)(?: |%20))(${VALUE})`, "g");
/** In a query or a fragment, also of a URL that is inside another URL or inside JSON. */
const URL_PARAMETER =
  /([?&;#]|%3F|%26|%23|\\u0026)((?:[\w[\]-]|%5[BD]){1,60})(=|%3D)((?:(?!%26|%3F|%23|%22)[\w%.~+/=-]|\\\/){8,20000})/gi;
const ONE_TIME_LINK =
  /((?:log[-_]?in|sign[-_]?in|confirm|reset|verif|magic|invit|token|unlock)[\w-]{0,20}(?:\\?\/|%2F))([\w-]{20,})/gi;
const OAUTH_PATH = /\b(o?auth2?|callback|oidc|sso)\b[^?#]*[?#]/i;
/** How far from a `code` the rest of its URL is read. */
const URL_CONTEXT = 300;

/** Whether a field, parameter or attribute with this name and value holds a server's token. */
export function isToken(name: string, value: string): boolean {
  if (value.length < SHORTEST_TOKEN || !TOKEN_CHARACTERS.test(value)) return false;
  const words = wordsOf(name).join(" ");
  if (CSRF_NAME.test(words)) return true;
  if (TOKEN_NAME.test(words)) return !/^[A-Z]?[a-z]{1,12}([_-][a-z]{1,8})?$/.test(value);
  return LIKELY_TOKEN_NAME.test(words) && looksRandom(value);
}

/** Whether a whole value is an API key, a signed token or a private key. */
export function isKey(value: string): boolean {
  const text = value.trim();
  return text.match(KNOWN_FORMAT)?.[0] === text || PRIVATE_KEY.test(text);
}

/** Whether a value is unlike a word, a slug, a date, a small number or a URL. */
export function looksRandom(value: string): boolean {
  if (value.length < SHORTEST_TOKEN || /^https?:/.test(value)) return false;
  const isWord = (part: string) =>
    /^([a-z]{0,15}([A-Z][a-z]{2,15})*|[A-Z]{1,12})\d{0,4}$|^\d{1,8}$/.test(part);
  return !value.split(/[\s_./:-]/).every(isWord);
}

/** Whether a `code`, `state` or `nonce` is an OAuth value, and not a product, coupon or country. */
export function isOAuthValue(name: string, value: string, besideState: boolean): boolean {
  if (!/^(code|state|nonce)$/.test(name) || !looksRandom(value)) return false;
  const isCouponLike = /^[A-Z\d-]+$/.test(value);
  const isLong = value.length >= LONG_TOKEN;
  return besideState ? isLong || !isCouponLike : isLong && !isCouponLike;
}

/**
 * Replaces each token in `text`. `confirm` sees each one that was found by its context and not by
 * its format, and may keep it by returning false.
 */
export function maskTokens(text: string, confirm = (_token: string) => true): string {
  if (text.length < SHORTEST_TOKEN) return text;
  const maskValue = (prefix: string, value: string, isSecret: boolean) =>
    prefix + (isSecret && !isMasked(value) && confirm(unescaped(value)) ? TOKEN : value);
  return text
    .replace(KNOWN_FORMAT, TOKEN)
    .replace(ASSIGNMENT, (_, name: string, between: string, value: string) =>
      maskValue(name + between, value, isAssignedToken(name, unescaped(value))),
    )
    .replace(AUTHORIZATION, (_, scheme: string, value: string) =>
      maskValue(scheme, value, looksRandom(value)),
    )
    .replace(URL_PARAMETER, (_, start, name, equals, value, at: number, source: string) =>
      maskValue(start + name + equals, value, isUrlToken(name, unescaped(value), source, at)),
    )
    .replace(ONE_TIME_LINK, (_, path: string, segment: string) =>
      maskValue(path, segment, !isSlug(segment)),
    );
}

/** The tokens in `text` that are recognised by their context and not by their format. */
export function tokensIn(text: string): string[] {
  const found: string[] = [];
  maskTokens(text, (token) => found.push(token) > 0);
  return found;
}

function isAssignedToken(name: string, value: string): boolean {
  // As in `csrfHeader: "X-CSRF-Token"` or `["csrf", "csrf_token"]`.
  if (/^[a-z_-]*([cx]srf|token)$/i.test(value) && !looksRandom(value)) return false;
  return isToken(name, value) || (isSecretName(name) && looksRandom(value));
}

function isUrlToken(encodedName: string, value: string, source: string, at: number): boolean {
  const name = unescaped(encodedName);
  if (isToken(name, value) || (isSecretName(name) && looksRandom(value))) return true;
  if (name !== "code") return isOAuthValue(name, value, false);
  const before = source.slice(Math.max(0, at - URL_CONTEXT), at).split(/[\s"'<>]/);
  const after = source.slice(at, at + URL_CONTEXT).split(/[\s"'<>]/);
  const url = unescaped(`${before.at(-1)}${after[0]}`);
  return OAUTH_PATH.test(url) || isOAuthValue(name, value, /\bstate=/.test(url));
}

function isSlug(segment: string): boolean {
  return /^[a-z]+([-_][a-z\d]{1,14})+$/.test(segment) && segment.replace(/\D/g, "").length < 5;
}

/** Undoes the escapes of URLs and JSON. Tokens are ASCII. */
function unescaped(value: string): string {
  const escapes = /(?:%(?:25)?|\\+u00)([\da-f]{2})|\\/gi;
  return value.replace(escapes, (_, hex?: string) =>
    hex ? String.fromCharCode(Number.parseInt(hex, 16)) : "",
  );
}
