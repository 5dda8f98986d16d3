// Values that keep themselves up to date, and actions that report how they went.
import { notice } from "../common/parts.js";
import { ApiError } from "./api.js";

/**
 * Loads a value again and again until the page is left. A failure keeps the last value, and the next try is the reconnection.
 * @template T
 * @param {PageContext} page
 * @param {(last: T | undefined) => Promise<T>} load
 * @returns {Live<T>}
 */
export function live(page, load, pause = 1000) {
  let [isDue, wake] = [false, () => {}];
  /** @type {Live<T>} */
  const state = {
    refresh() {
      isDue = true;
      wake();
    },
  };
  document.addEventListener("visibilitychange", state.refresh, { signal: page.signal });
  (async () => {
    while (!page.signal.aborted) {
      const { value, error } = state;
      isDue = false;
      try {
        if (!document.hidden || state.value === undefined) Object.assign(state, { value: await load(state.value), error: undefined });
      } catch (fault) {
        if (!(fault instanceof ApiError)) throw fault;
        state.error = fault;
      }
      if (state.value !== value || state.error !== error) page.render();
      if (state.error?.status === 404) return;
      if (!isDue) await new Promise(resolve => setTimeout((wake = () => resolve(null)), pause));
    }
  })();
  return state;
}

/** Runs one action at a time, and keeps its error for the page to show. @param {PageContext} page */
export function actions(page) {
  const state = {
    busy: "",
    error: "",
    /** @param {string} label @param {() => Promise<unknown>} action */
    async run(label, action) {
      if (state.busy) return;
      Object.assign(state, { busy: label, error: "" });
      page.render();
      try {
        await action();
      } catch (error) {
        if (!(error instanceof ApiError)) throw error;
        state.error = error.message;
      } finally {
        state.busy = "";
        page.render();
      }
    },
  };
  return state;
}

/** A node that does not answer at all is left to the frame, which says so once. @param {Live<unknown>} source @param {string} what */
export const failure = ({ error }, what) => error && error.status !== 0 && notice("bad", `${what} cannot be read.`, error.message);
