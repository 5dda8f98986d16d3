// The page's address, which holds its settings, so that they survive a reload and can be sent as a link.

/** What follows "#/", without the settings. */
export const currentPath = () => location.hash.replace(/^#\/?/, "").split("?")[0];

/** @param {string} path Such as "runs/0123". */
export function go(path) {
  location.hash = `#/${path}`;
}

/**
 * A full address on this node, with the prefix of any proxy, which need not end in a slash.
 * @param {string} [path] Such as "v1/runs".
 */
export const nodeUrl = (path = "") => `${location.origin}${location.pathname.replace(/\/?$/, "/")}${path}`;

/**
 * Settings that are kept in the address where they differ from their defaults.
 * @template {Record<string, any>} T
 * @param {PageContext} page
 * @param {T} defaults Texts and whole numbers.
 * @returns {[settings: T, change: (changed: Partial<T>) => void]} The settings change in place.
 */
export function remembered(page, defaults) {
  const settings = { ...defaults };
  for (const [name, text] of givenSettings()) {
    if (typeof defaults[name] === "string") Reflect.set(settings, name, text);
    else if (typeof defaults[name] === "number" && /^\d{1,9}$/.test(text)) Reflect.set(settings, name, Number(text));
  }

  /** @param {Partial<T>} changed */
  function change(changed) {
    Object.assign(settings, changed);
    if (page.signal.aborted) return;
    const given = givenSettings();
    for (const [name, value] of Object.entries(settings)) {
      if (value === defaults[name]) given.delete(name);
      else given.set(name, String(value));
    }
    history.replaceState(null, "", `#/${currentPath()}${given.size > 0 ? `?${given}` : ""}`);
    page.render();
  }
  return [settings, change];
}

const givenSettings = () => new URLSearchParams(/\?.*/.exec(location.hash)?.[0]);
