// How alike two elements of two versions of a page are, from 0 to 1. As in Similo, no one property
// decides: each is compared on its own, and the results are added up by weight.
import { memoize } from "../../analysis/memo.ts";
import { ancestors, childElements, type Element, elementsIn, rootOf } from "../../html/tree.ts";
import { TEST_ID_ATTRIBUTES } from "../../selector/parts/describe.ts";
import { profileOf, roleOf } from "../profile.ts";
import { isNumber, isSame, nameTermsOf, overlap, termsOf } from "../terms.ts";
import { isInSameRow } from "./rows.ts";

const WEIGHTS = {
  role: 1,
  words: 2,
  target: 3,
  id: 1.5,
  testId: 1.5,
  type: 0.5,
  classes: 0.5,
  form: 1,
  around: 0.5,
  neighbours: 1,
  position: 0.5,
};

type Properties = Record<keyof typeof WEIGHTS, string[]>;

/** Record ids differ between runs. */
const withoutIds = (terms: string[]) => terms.filter((term) => !isNumber(term));

const controlsOn = memoize((root: ReturnType<typeof rootOf>) =>
  elementsIn(root, (each) => !!roleOf(each)),
);

const propertiesOf = memoize((element: Element): Properties => {
  const { role, name, target, around, form } = profileOf(element);
  const { attribs } = element;
  const controls = controlsOn(rootOf(element));
  const index = controls.indexOf(element);
  const neighbours = [controls[index - 1], controls[index + 1]].flatMap((each) => each ?? []);
  const fields = role === "form" ? elementsIn(element, (each) => !!each.attribs.name) : [];
  const place = (each: Element) => (each.parent ? childElements(each.parent).indexOf(each) : 0);
  return {
    role: [role ?? element.name],
    words: role === "form" ? fields.map((each) => `${each.attribs.name}`) : termsOf(name),
    target: withoutIds(termsOf(target)),
    id: withoutIds(nameTermsOf(attribs.id)),
    testId: TEST_ID_ATTRIBUTES.flatMap((each) => withoutIds(nameTermsOf(attribs[each]))),
    type: termsOf(attribs.type),
    classes: attribs.class?.split(/\s+/) ?? [],
    form: form && form !== element ? withoutIds(profileOf(form).own) : [],
    around: withoutIds(around),
    neighbours: neighbours.map((each) => profileOf(each).name),
    position: [element, ...ancestors(element).slice(0, 3)].map(
      (each, depth) => `${depth} ${each.name} ${place(each)}`,
    ),
  };
});

export function likeness(old: Element, now: Element): number {
  if (!isInSameRow(old, now)) return 0;
  const [one, other] = [propertiesOf(old), propertiesOf(now)];
  let [sum, total] = [0, 0];
  for (const [key, weight] of Object.entries(WEIGHTS) as [keyof Properties, number][]) {
    if (one[key].length + other[key].length === 0) continue;
    sum += weight * overlap(one[key], other[key]);
    total += weight;
  }
  return sum / total;
}

/** Whether `now` is more like some other control of the old page than like `old`. */
export function wasAnother(old: Element, now: Element): boolean {
  const own = likeness(old, now);
  return controlsOn(rootOf(old)).some((each) => each !== old && likeness(each, now) > own);
}

/** Whether the text, target, id or test id is unchanged. Style and position are not enough. */
export function keepsIdentity(old: Element, now: Element): boolean {
  const [one, other] = [propertiesOf(old), propertiesOf(now)];
  return (["words", "target", "id", "testId"] as const).some((key) => isSame(one[key], other[key]));
}
