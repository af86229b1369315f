// The extension APIs that the background and the panel's editor use, kept in memory. With them the
// real code of both runs in Node, thousands of operations a second.

const ORIGIN = "chrome-extension://pipewright/";
export const TAB_URL = "http://localhost:4000/";

/** As JSON, which is how Chromium sends messages and stores values. */
const copy = (value) => (value === undefined ? value : JSON.parse(JSON.stringify(value)));
const nothing = async () => {};

function storageArea() {
  const values = new Map();
  return {
    values,
    getKeys: async () => [...values.keys()],
    async get(keys) {
      const found = [keys].flat().filter((key) => values.has(key));
      return Object.fromEntries(found.map((key) => [key, copy(values.get(key))]));
    },
    async set(items) {
      for (const [key, value] of Object.entries(items)) values.set(key, copy(value));
    },
    async remove(keys) {
      for (const key of [keys].flat()) values.delete(key);
    },
  };
}

const listeners = new Set();

export default {
  storage: { local: storageArea(), session: storageArea() },
  runtime: {
    getURL: (path) => ORIGIN + path,
    onMessage: {
      addListener: (listener) => listeners.add(listener),
      removeListener: (listener) => listeners.delete(listener),
    },
    async sendMessage(message) {
      const replies = [...listeners].map((listener) => listener(copy(message), { url: ORIGIN }));
      return copy(await replies.find(Boolean));
    },
  },
  tabs: { query: async () => [], sendMessage: nothing, update: nothing },
  webNavigation: { getFrame: async () => ({ url: TAB_URL }), getAllFrames: async () => [] },
  permissions: { contains: async () => true },
  action: { setBadgeText: nothing },
  scripting: {
    executeScript: async () => [],
    getRegisteredContentScripts: async () => [],
    registerContentScripts: nothing,
    unregisterContentScripts: nothing,
  },
};
