export function memoize<Key extends object, Value>(read: (key: Key) => Value): (key: Key) => Value {
  const cache = new WeakMap<Key, Value>();
  return (key) => {
    let value = cache.get(key);
    if (value === undefined && !cache.has(key)) {
      value = read(key);
      cache.set(key, value);
    }
    return value as Value;
  };
}

/** A trie with one level for each argument. */
interface CacheNode {
  objects?: WeakMap<object, CacheNode>;
  primitives?: Map<unknown, CacheNode>;
  result?: [unknown];
}

function childOf(node: CacheNode, key: unknown): CacheNode {
  const isObject = Object(key) === key;
  if (isObject) node.objects ??= new WeakMap();
  else node.primitives ??= new Map();
  const children = (isObject ? node.objects : node.primitives) as Map<unknown, CacheNode>;
  let child = children.get(key);
  if (!child) {
    child = { objects: undefined, primitives: undefined, result: undefined };
    children.set(key, child);
  }
  return child;
}

/** For a function with several arguments. Objects are compared by identity. */
export function memoizeAll<Args extends [object, ...unknown[]], Value>(
  read: (...args: Args) => Value,
): (...args: Args) => Value {
  const root: CacheNode = {};
  return (...args) => {
    const node = args.reduce<CacheNode>(childOf, root);
    node.result ??= [read(...args)];
    return node.result[0] as Value;
  };
}
