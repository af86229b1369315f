type Rule = [expected: string, test: (value: unknown) => boolean];

export const ANY: Rule = ["anything", () => true];
export const BOOLEAN: Rule = ["true or false", (value) => typeof value === "boolean"];
export const STRING: Rule = ["a string", (value) => typeof value === "string"];
export const TEXT: Rule = [
  "a string or a RegExp",
  (value) => typeof value === "string" || value instanceof RegExp,
];
export const COUNT: Rule = [
  "a whole number",
  (value) => Number.isInteger(value) && Number(value) >= 0,
];
export const OBJECT: Rule = ["an object", (value) => typeof value === "object" && value !== null];

/** A misspelt option would otherwise make an assertion pass without checking anything. */
export function checkOptions<T extends object>(options: T, rules: Record<keyof T, Rule>): void {
  const known = Object.keys(rules).join(", ");
  if (!OBJECT[1](options) || options instanceof RegExp) {
    throw new Error(`Expected an object of options: ${known}.`);
  }
  for (const [name, value] of Object.entries(options)) {
    if (!Object.hasOwn(rules, name))
      throw new Error(`Unknown option "${name}". The options are: ${known}.`);
    if (value !== undefined) checkValue(`The option "${name}"`, value, rules[name as keyof T]);
  }
}

export function checkValue(subject: string, value: unknown, [expected, test]: Rule): void {
  if (!test(value))
    throw new Error(`${subject} must be ${expected}, not ${JSON.stringify(value)}.`);
}
