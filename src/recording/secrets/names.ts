// Decides from a field's name, label or `autocomplete` whether it holds a secret. The last noun
// decides: "Webhook secret" holds one, "Secret Santa" and "password_reset[email]" do not.

/** A shorter secret is flagged `short` on its step, so that a generated stand-in is short too. */
const SHORT_SECRET = 12;
const LONGEST_NAME = 200;

/** Phrases that mean a secret anywhere in a name. */
const SECRET_PHRASE =
  /(one ?time|verification|security|recovery|backup|2 ?fa|mfa|t?otp|two ?factor|authenticat(ion|or)|sms) ?code|(card|\bcc) ?(number|num|no)\b|\b(cvv|cvc|csc)\b|\b(seed|recovery) phrase/;
/** Nouns that always mean a secret. */
const SECRET_NOUN =
  /(pass ?(word|wd|code|phrase)|\b(pwd|pin|pin code|t?otp)|(api|secret|private|access|signing|encryption|master) ?key|secret ?(key ?base|answer)|client ?secret)$/;
const TRANSLATED_PASSWORD =
  /(passwort|kennwort|mot de passe|contrasena|\bsenha|wachtwoord|hasło|losenord|пароль|密码|密碼|パスワード|비밀번호)$/u;
/** Nouns that mean a secret in a text field, but may also name a select or a checkbox. */
const LIKELY_SECRET_NOUN =
  /(secret|(?<!\b(design|page) )token|(credit|debit|payment) ?card|\bpw|(^|\b(user|account|admin|login|session|db|smtp|new|old|current|confirm|repeat|your) ?)pass)$/;
/** Words after the noun that do not change its meaning, as in "password confirmation". */
const QUALIFIER =
  /^(confirm\w*|again|repeat\w*|new|old|current|input|field|value|here|optional|required|\d+)$/;
/** Names that one form gives to a secret and the next to ordinary data. */
const GENERIC_NAME = /^(code|value|key|number|text|answer|input)?$/;

/** `acct[licenceKey]` gives "acct", "licence" and "key". */
export function wordsOf(name: string): string[] {
  // A fast path for plain names, since this runs on every attribute of every page.
  if (name.length <= LONGEST_NAME && /^[a-z_-]*$/.test(name)) return name.match(/[a-z]+/g) ?? [];
  const spaced = name
    .slice(-LONGEST_NAME)
    .replace(/(?<=\p{Ll})(?=\p{Lu})|(?<=\p{Lu})(?=\p{Lu}\p{Ll}{2})/gu, " ")
    .normalize("NFKD")
    .replace(/(?<=[a-z])\p{M}+/giu, "")
    .normalize("NFC");
  return spaced.toLowerCase().match(/[\p{L}\p{M}]+|\d+/gu) ?? [];
}

/** The name without its trailing qualifiers. */
function nounPhrase(words: string[]): string {
  return words.slice(0, words.findLastIndex((word) => !QUALIFIER.test(word)) + 1).join(" ");
}

/** A name's subject: "token" in "Token for the bot (optional)", "cost" in "Cost per token". */
function subjectOf(name: string): string {
  const words = wordsOf(withoutRemark(name));
  const preposition = words.findIndex((word) => /^(of|for|on|per|from|by|to)$/.test(word));
  return nounPhrase(preposition > 0 ? words.slice(0, preposition) : words);
}

function withoutRemark(name: string): string {
  return name.replace(/(?<=.)\(.*/s, "");
}

/** Whether a value with this name is a secret, whatever kind of field or parameter holds it. */
export function isSecretName(name: string): boolean {
  if (SECRET_PHRASE.test(wordsOf(name).join(" "))) return true;
  return [subjectOf(name), nounPhrase(wordsOf(withoutRemark(name)))].some(
    (phrase) => SECRET_NOUN.test(phrase) || TRANSLATED_PASSWORD.test(phrase),
  );
}

/** Whether a text field with this name, label or `autocomplete` takes a secret. */
export function isSecretLabel(name: string): boolean {
  return isSecretName(name) || LIKELY_SECRET_NOUN.test(subjectOf(name));
}

export function isGenericName(name: string): boolean {
  return GENERIC_NAME.test(name);
}

/**
 * Whether `name` contains one of the `customNames` from the settings. Case, accents and separators
 * do not matter, but a match that spans words must begin at one: "ssn" is not in "address_name".
 */
export function hasCustomName(name: string, customNames: string[]): boolean {
  if (customNames.length === 0) return false;
  const words = wordsOf(name);
  return customNames.some((custom) => {
    const joined = wordsOf(custom).join("");
    const isAt = (word: string, index: number) =>
      word.includes(joined) || words.slice(index).join("").startsWith(joined);
    return name.toLowerCase().includes(custom) || (joined !== "" && words.some(isAt));
  });
}

/** Whether any of a text field's names and labels says that it takes a secret. */
export function hasSecretLabel(labels: string[], customNames: string[] = []): boolean {
  return labels.some((label) => isSecretLabel(label) || hasCustomName(label, customNames));
}

/** A step's `secret` metadata. Its name comes from the first usable one of `labels`. */
export function describeSecret(value: string, ...labels: string[]): { name: string; short?: true } {
  const name = labels.map(toVariableName).find(Boolean) ?? "SECRET";
  return value.length < SHORT_SECRET ? { name, short: true } : { name };
}

function toVariableName(label: string): string {
  const plain = label.normalize("NFKD").replace(/\p{M}/gu, "").toUpperCase();
  return (plain.match(/[A-Z\d]+/g) ?? []).join("_");
}
