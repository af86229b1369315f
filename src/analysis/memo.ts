/** The cache of each memoized function. */
let results = new WeakMap<object, WeakMap<object, unknown>>();

/** Empties the caches of `memoize` and `memoizeAll`, so that folded pages can be freed. */
export function clearMemoized(): void {
  results = new WeakMap();
}

export function memoize<Key extends object, Value>(read: (key: Key) => Value): (key: Key) => Value {
  return function memoized(key) {
    let cache = results.get(memoized);
    if (!cache) {
      cache = new WeakMap();
      results.set(memoized, cache);
    }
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

const newNode = (): CacheNode => ({ objects: undefined, primitives: undefined, result: undefined });

function childOf(node: CacheNode, key: unknown): CacheNode {
  const isObject = Object(key) === key;
  if (isObject) node.objects ??= new WeakMap();
  else node.primitives ??= new Map();
  const children = (isObject ? node.objects : node.primitives) as Map<unknown, CacheNode>;
  let child = children.get(key);
  if (!child) {
    child = newNode();
    children.set(key, child);
  }
  return child;
}

const trieOf = memoize<object, CacheNode>(newNode);

function inTrie<Args extends unknown[], Value>(
  root: CacheNode,
  read: (...args: Args) => Value,
  args: Args,
) {
  const node = args.reduce<CacheNode>(childOf, root);
  node.result ??= [read(...args)];
  return node.result[0] as Value;
}

/** For a function with several arguments. Objects are compared by identity. */
export function memoizeAll<Args extends [object, ...unknown[]], Value>(
  read: (...args: Args) => Value,
): (...args: Args) => Value {
  return (...args) => inTrie(trieOf(read), read, args);
}

/** Like `memoizeAll`, but never cleared. Results may hold only elements passed to `pinElements`. */
export function memoizePermanently<Args extends [object, ...unknown[]], Value>(
  read: (...args: Args) => Value,
): (...args: Args) => Value {
  const root = newNode();
  return (...args) => inTrie(root, read, args);
}
