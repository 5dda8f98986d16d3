// Requests to the node that served the page. All go through fetch, since links and EventSource cannot carry the token.
import { pageData } from "../common/dom.js";
import { save } from "../common/save.js";
import { nodeUrl } from "./address.js";

const TOKEN = "dsampler-token";

/** A status of 0 means that the node did not answer. */
export class ApiError extends Error {
  /** @param {number} status @param {string} detail @param {any} [problem] The whole body of the refusal. */
  constructor(status, detail, problem) {
    super(detail);
    this.status = status;
    this.problem = problem;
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

/** @param {string} path What follows "v1/". @param {number} [seconds] How long to wait for a node that has frozen. */
export const get = (path, seconds = 10) => request(path, { signal: AbortSignal.timeout(1000 * seconds) }, readJson);

/**
 * @param {string} method
 * @param {string} path
 * @param {object} [body] A file, or else what to send as JSON.
 * @param {RequestInit} [options]
 */
export function send(method, path, body, options) {
  return request(path, { ...options, method, body: body instanceof Blob ? body : JSON.stringify(body) }, readJson);
}

/** @param {string} path @param {RequestInit} [options] */
export const getBlob = (path, options = {}) => request(path, options, response => response.blob());

/** @param {string} path @param {string} fileName @param {RequestInit} [options] */
export const download = async (path, fileName, options) => save(await getBlob(path, options), fileName);

/** Keeps the token if the node takes it. @param {string} token */
export async function signIn(token) {
  await request("cluster", {}, readJson, token);
  session.keep(token);
}

/** @template T @param {string} path @param {RequestInit} options @param {(response: Response) => Promise<T>} read */
async function request(path, options, read, token = session.token) {
  const headers = new Headers(options.headers);
  if (token !== null) headers.set("Authorization", `Bearer ${token}`);
  let response;
  try {
    response = await fetch(nodeUrl(`v1/${path}`), { ...options, headers });
    if (response.ok) return await read(response);
  } catch {
    throw new ApiError(0, "The node did not answer.");
  }
  if (response.status === 401 && token === session.token) {
    session.isGuarded = true;
    session.keep(null);
  }
  const problem = await response.json().catch(() => null);
  if (problem?.detail) throw new ApiError(response.status, problem.detail, problem);
  if (response.status === 413) throw new ApiError(413, "A proxy refused a body of this size. Raise its limit.");
  throw new ApiError(0, `The node did not answer: a proxy gave status ${response.status}.`);
}

/** A seed has 64 bits, which a number would round. @param {Response} response */
async function readJson(response) {
  /** @type {(key: string, value: unknown, context?: { source?: string }) => unknown} */
  const revive = (key, value, context) =>
    key === "seed" && typeof value === "number" ? (context?.source ?? String(value)) : value;
  return JSON.parse((await response.text()) || "null", revive);
}
