// Requests to the node that served the page. Every one goes through fetch, since links and EventSource cannot carry the token.
import { pageData } from "../common/dom.js";
import { save } from "../common/save.js";

const TOKEN = "dsampler-token";

/** A status of 0 means that the node did not answer. */
export class ApiError extends Error {
  /** @param {number} status @param {string} detail */
  constructor(status, detail) {
    super(detail);
    this.status = status;
  }
}

/** The token lasts as long as the tab, and never enters a URL. */
export const session = {
  token: sessionStorage.getItem(TOKEN),
  isGuarded: Boolean(pageData().needs_token),
  get isLocked() {
    return this.isGuarded && this.token === null;
  },
  /** @param {string | null} token */
  keep(token) {
    this.token = token;
    if (token === null) sessionStorage.removeItem(TOKEN);
    else sessionStorage.setItem(TOKEN, token);
  },
};

/** @param {string} path @param {number} [seconds] How long to wait for a node that has frozen. */
export const get = (path, seconds = 10) => request(path, { signal: AbortSignal.timeout(1000 * seconds) }, readJson);

/** @param {string} method @param {string} path @param {object} [body] A file, or else what to send as JSON. */
export const send = (method, path, body) => request(path, { method, body: body instanceof File ? body : JSON.stringify(body) }, readJson);

/** @param {string} path @param {string} fileName */
export const download = async (path, fileName) => save(await request(path, {}, response => response.blob()), fileName);

/** Keeps the token if the node takes it. @param {string} token */
export async function signIn(token) {
  await request("cluster", {}, readJson, token);
  session.keep(token);
}

/** @template T @param {string} path @param {RequestInit} options @param {(response: Response) => Promise<T>} read */
async function request(path, options, read, token = session.token) {
  let response;
  try {
    // The path is relative, so that the page also works under a proxy's prefix.
    response = await fetch(`v1/${path}`, { ...options, headers: token === null ? {} : { Authorization: `Bearer ${token}` } });
    if (response.ok) return await read(response);
  } catch {
    throw new ApiError(0, "The node did not answer.");
  }
  if (response.status === 401 && token === session.token) {
    session.isGuarded = true;
    session.keep(null);
  }
  const problem = await response.json().catch(() => null);
  throw problem?.detail ? new ApiError(response.status, problem.detail) : new ApiError(0, `The node did not answer: a proxy gave status ${response.status}.`);
}

/** A seed has 64 bits, which a number would round. @param {Response} response */
async function readJson(response) {
  return JSON.parse((await response.text()) || "null", (key, value, /** @type {{ source?: string }} */ context = {}) => (key === "seed" ? context.source ?? String(value) : value));
}
