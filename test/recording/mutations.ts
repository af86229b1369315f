import fc from "fast-check";

const TEXTS = [
  "",
  " ",
  "\0\n",
  "__proto__",
  "constructor",
  "__SECRET_7__",
  "__TOKEN__",
  "\ud800",
  "%zz",
  "[",
  '"#{',
  "/1",
  "/1/2/9/9",
  "about:blank",
  "a[][b]",
  "x".repeat(300),
];
const NUMBERS = [0, -1, 0.5, 2, 3, 307, 500, 1e21];
const NOTES = Object.entries({
  disabled: true,
  bypassed: true,
  tab: 2,
  unproven: "imported",
  selector: "a[",
});

/** Each value in the data, with the array or the object that holds it. */
function* placesIn(holder) {
  for (const [key, value] of Object.entries(holder)) {
    yield { holder, key, value };
    if (typeof value === "object" && value !== null) yield* placesIn(value);
  }
}

/** Changes one value, mostly so that the file keeps its shape and has to be made sense of. */
function mutate(data, [where, how, which]: number[]) {
  const places = [...placesIn(data)];
  const pick = (list) => list[which % list.length];
  const { holder, key, value } = places[where % places.length];
  const namesakes = places.filter(
    (other) => other.key === key && typeof other.value === typeof value,
  );
  const ways = [
    () => (Array.isArray(holder) ? holder.splice(Number(key), 1) : delete holder[key]),
    () => (holder[key] = structuredClone(pick(namesakes).value)),
    () => (holder[key] = changed(value, which, pick)),
    () => (holder[key] = changed(value, which, pick)),
    () => Object.assign(pick(data.steps) ?? {}, Object.fromEntries([NOTES[where % NOTES.length]])),
  ];
  if (Array.isArray(data.steps)) ways[how % ways.length]();
}

function changed(value, which, pick) {
  if (typeof value === "boolean") return !value;
  if (typeof value === "number") return pick(NUMBERS);
  if (Array.isArray(value)) return [[], [...value, ...value], value.toReversed()][which % 3];
  if (typeof value !== "string") return pick([null, {}, [], "text"]);
  const at = (which >> 4) % (value.length + 1);
  const text = pick(TEXTS);
  return (
    [text, value + text, value.slice(0, at), value.slice(0, at) + text + value.slice(at)][
      which % 5
    ] ?? value.slice(at)
  );
}

/** The JSON of one of these files, after a few changes. */
export function mutationsOf(files: string[]) {
  const number = fc.noBias(fc.nat());
  const changes = fc.array(fc.tuple(number, number, number), { minLength: 1, maxLength: 4 });
  return fc.tuple(fc.constantFrom(...files), changes).map(([file, some]) => {
    const data = JSON.parse(file);
    for (const change of some) mutate(data, change);
    return JSON.stringify(data);
  });
}
