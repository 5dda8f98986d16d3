// Files stay in the browser, so that a reload keeps them and the node need not.
/// <reference path="./rank.d.ts" />

const DATABASE = "dsampler-files";
const STORE = "files";
const MOST_KEPT = 5;
const KEPT_MS = 24 * 3_600_000;

/** Stands in where the browser refuses to store, as in some private windows. @type {Map<string, KeptFile>} */
const inMemory = new Map();

/** The latest first. Older ones are removed on the way. @returns {Promise<KeptFile[]>} */
export async function keptFiles() {
  /** @type {KeptFile[]} */
  const stored = (await inStore(store => store.getAll())) ?? [];
  const all = [...inMemory.values(), ...stored.filter(kept => !inMemory.has(kept.id))].sort((a, b) => b.at - a.at);
  const fresh = all.slice(0, MOST_KEPT).filter(kept => Date.now() - kept.at < KEPT_MS);
  await Promise.all(all.slice(fresh.length).map(kept => forgetFile(kept.id)));
  return fresh;
}

/** @param {File} chosen @returns {Promise<string>} Its id. */
export async function keepFile(chosen) {
  // The browser's own handle would fail as soon as the file is edited on disk.
  const file = new File([await chosen.arrayBuffer()], chosen.name);
  const kept = { id: crypto.getRandomValues(new Uint32Array(2)).join(""), file, at: Date.now() };
  inMemory.set(kept.id, kept);
  await inStore(store => store.put(kept));
  return kept.id;
}

/** @param {string} id */
export async function forgetFile(id) {
  inMemory.delete(id);
  await inStore(store => store.delete(id));
}

export async function forgetFiles() {
  inMemory.clear();
  await inStore(store => store.clear());
}

/**
 * Undefined if the browser refuses.
 * @template T
 * @param {(store: IDBObjectStore) => IDBRequest<T>} ask
 * @returns {Promise<T | undefined>}
 */
function inStore(ask) {
  return new Promise((resolve, reject) => {
    const opening = indexedDB.open(DATABASE);
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE, { keyPath: "id" });
    opening.onerror = reject;
    opening.onsuccess = () => {
      const transaction = opening.result.transaction(STORE, "readwrite");
      const request = ask(transaction.objectStore(STORE));
      transaction.oncomplete = () => resolve(request.result);
      transaction.onabort = reject;
      opening.result.close();
    };
  }).catch(() => undefined);
}
