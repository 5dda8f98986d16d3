// Requests about a file. Each carries the whole file, since the node keeps none of it.
/// <reference path="./rank.d.ts" />
import { ApiError, send } from "../app/api.js";

const BUSY = 429;
const RETRY_MS = 1000;

/**
 * Tries again for as long as the node has its hands full.
 * @template T
 * @param {PageContext} page
 * @param {() => Promise<T>} request
 * @returns {Promise<T>}
 */
export async function patiently(page, request) {
  for (;;) {
    try {
      return await request();
    } catch (error) {
      if (!(error instanceof ApiError) || error.status !== BUSY || page.signal.aborted) throw error;
      await new Promise(resolve => setTimeout(resolve, RETRY_MS));
    }
  }
}

/**
 * A route's answer for the latest settings. Settings that come and go while a request is out are never sent.
 * @template T
 * @param {PageContext} page
 * @param {string} route
 * @param {File} file
 * @returns {Answer<T>}
 */
export function answerOf(page, route, file) {
  /** @type {string | null} */
  let wanted = null;
  /** @type {string | null} */
  let answered = null;
  let isAsking = false;

  /** @type {Answer<T>} */
  const answer = {
    isStale: true,
    want(query) {
      wanted = query;
      answer.isStale = wanted !== answered;
      if (answer.isStale && !isAsking && !page.signal.aborted) ask(query);
    },
    retry() {
      answered = null;
      page.render();
    },
  };

  /** @param {string} query */
  async function ask(query) {
    isAsking = true;
    const request = () => send("POST", `files/${route}?${query}`, file, { signal: page.signal });
    try {
      Object.assign(answer, { value: await patiently(page, request), error: undefined });
    } catch (error) {
      if (!(error instanceof ApiError)) throw error;
      Object.assign(answer, { value: undefined, error });
    }
    answered = query;
    isAsking = false;
    page.render();
  }
  return answer;
}
