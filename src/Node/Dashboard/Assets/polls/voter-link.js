// What the voters' page keeps in its browser, and its requests. The link's fragment is the vote token.

const TOKEN = location.hash.slice(1);
const ROOT = location.pathname.replace(/vote\/?$/i, "");
const PATIENCE_MS = 15_000;

/** Undefined if the link has lost its end. */
export const pollId = /^vote_([0-9a-f]+)_[0-9a-f]+$/.exec(TOKEN)?.[1];

/** The node has said no, and would say so again. */
export class Refusal extends Error {
  /** @param {number} status @param {string} detail */
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

/**
 * A value that outlives a reload, and that the browser's tabs share. With storage off, it lasts as long as the page.
 * @template T
 * @param {string} name
 * @param {T} first
 */
export function kept(name, first) {
  const key = `dsampler-${name}-${pollId}`;
  let value = first;
  let hasStorage = true;
  const box = {
    get() {
      if (hasStorage) value = JSON.parse(localStorage.getItem(key) ?? JSON.stringify(value));
      return value;
    },
    /** @param {T} changed */
    set(changed) {
      value = changed;
      try {
        localStorage.setItem(key, JSON.stringify(changed));
      } catch {
        hasStorage = false;
      }
    },
  };
  try {
    box.set(box.get());
  } catch {
    hasStorage = false;
  }
  return box;
}

// randomUUID is missing over plain HTTP on a network.
const voter = kept("voter", crypto.getRandomValues(new Uint32Array(4)).join("-")).get();

/**
 * Throws a Refusal, or any other error if it is worth another try.
 * @param {string} path What follows "v1/".
 * @param {object} [body] With one, it is a POST.
 */
export async function call(path, body, patienceMs = PATIENCE_MS) {
  const response = await fetch(`${ROOT}v1/${path}`, {
    method: body ? "POST" : "GET",
    headers: { Authorization: `Bearer ${TOKEN}`, Voter: voter },
    body: JSON.stringify(body),
    signal: AbortSignal.timeout(patienceMs),
  });
  if (response.ok) return response;

  // Only the node's own refusal is final. A proxy's or a hotspot's page is no JSON, and throws here.
  const { detail } = await response.json();
  const isFinal = detail && response.status < 500 && response.status !== 429;
  throw isFinal ? new Refusal(response.status, detail) : new Error(detail);
}
