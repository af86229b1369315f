// The panel exports again after each keystroke. Trees and pages never change, so an answer that
// rests on them alone is kept for as long as they live. Nothing that a step or a whole recording
// decides may be read by these functions, unless it is an argument. Callers share the answers,
// and must not change them.

export function perNode<Key extends object, Value>(read: (key: Key) => Value): (key: Key) => Value {
  const known = new WeakMap<Key, Value>();
  return (key) => {
    let value = known.get(key);
    if (value === undefined && !known.has(key)) {
      value = read(key);
      known.set(key, value);
    }
    return value as Value;
  };
}

/** What is known of the questions that begin with the same arguments. */
class Branch {
  objects?: WeakMap<object, Branch>;
  others?: Map<unknown, Branch>;
  isAnswered = false;
  answer: unknown;

  next(key: unknown): Branch {
    const branches = Object(key) === key ? this.#byObject() : this.#byValue();
    let branch = branches.get(key as object);
    if (!branch) {
      branch = new Branch();
      branches.set(key as object, branch);
    }
    return branch;
  }

  #byObject() {
    this.objects ??= new WeakMap();
    return this.objects;
  }

  #byValue() {
    this.others ??= new Map();
    return this.others;
  }
}

/** For a question with several arguments. Objects among them count by identity. */
export function perQuestion<Question extends [object, ...unknown[]], Value>(
  read: (...question: Question) => Value,
): (...question: Question) => Value {
  const trunk = new Branch();
  return (...question) => {
    let branch = trunk;
    for (const key of question) branch = branch.next(key);
    if (!branch.isAnswered) {
      branch.answer = read(...question);
      branch.isAnswered = true;
    }
    return branch.answer as Value;
  };
}
