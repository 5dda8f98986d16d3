// Pictures of items. They are fetched, since an image's own request cannot carry a token.
import { h } from "../common/dom.js";

const LONGEST_SIDE = 800;
const JPEG_QUALITY = 0.85;
const RETRY_MS = 3000;

/**
 * @param {Ballot} ballot
 * @param {(place: number) => Promise<Blob>} load Fetches the picture of the item at this place in the list.
 * @param {() => void} render
 * @returns {PictureOf}
 */
export function gallery(ballot, load, render) {
  const places = new Map(ballot.items.map((item, place) => [item.name, item.has_picture ? place : null]));
  /** @type {Map<string, string>} */
  const loaded = new Map();

  /** @param {string} item @param {number} place */
  async function fetchPicture(item, place) {
    loaded.set(item, "");
    try {
      loaded.set(item, await dataUrlOf(await load(place)));
    } catch {
      await new Promise(resolve => setTimeout(resolve, RETRY_MS));
      loaded.delete(item);
    }
    render();
  }

  return item => {
    const place = places.get(item);
    if (place == null) return null;
    if (!loaded.has(item)) fetchPicture(item, place);
    return loaded.get(item) ?? "";
  };
}

/**
 * The item's name always stands beside it. Its box is there from the start, so nothing moves under a finger.
 * @param {string | null} url
 */
export const picture = url => url !== null && h("span", { class: "picture" }, url && h("img", { src: url, alt: "" }));

/**
 * Makes a file small enough for a phone, which also drops where and when a photo was taken.
 * @param {File} file
 * @returns {Promise<string | null>} A data URL; null if the browser cannot read the file as a picture.
 */
export async function scaledDown(file) {
  const bitmap = await createImageBitmap(file).catch(() => null);
  if (!bitmap) return null;
  const scale = Math.min(1, LONGEST_SIDE / Math.max(bitmap.width, bitmap.height));
  const canvas = document.createElement("canvas");
  canvas.width = Math.ceil(bitmap.width * scale);
  canvas.height = Math.ceil(bitmap.height * scale);
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));

  // JPEG would turn what is transparent black.
  context.fillStyle = "#fff";
  context.fillRect(0, 0, canvas.width, canvas.height);
  context.imageSmoothingQuality = "high";
  context.drawImage(bitmap, 0, 0, canvas.width, canvas.height);
  return canvas.toDataURL("image/jpeg", JPEG_QUALITY);
}

/** The page's policy lets images come from data URLs alone. @param {Blob} blob @returns {Promise<string>} */
const dataUrlOf = blob =>
  new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result));
    reader.onerror = reject;
    reader.readAsDataURL(blob);
  });
