// Taking a file from the user, by a dialog or by a drop.
import { go } from "../app/address.js";
import { ApiError } from "../app/api.js";
import { actions } from "../app/live.js";
import { h } from "../common/dom.js";
import { notice } from "../common/parts.js";
import { keepFile } from "./kept-files.js";

export const LARGEST_FILE_MIB = 128;

/**
 * Opens a file that is dropped anywhere on the page, or chosen with its control.
 * @param {PageContext} page
 * @param {() => string} [choices] The settings that a chosen file takes over, as a query.
 */
export function fileChooser(page, choices = () => "") {
  const action = actions(page);
  const open = (/** @type {File} */ file, query = "") => action.run("Opening…", async () => {
    // A browser that is refused in mid-upload reports only a broken connection.
    if (file.size > LARGEST_FILE_MIB * 2 ** 20) {
      const remedy = "Compress it with gzip, or use the dsampler command on it.";
      throw new ApiError(413, `It is larger than ${LARGEST_FILE_MIB} MiB, which is the limit. ${remedy}`);
    }
    const id = await keepFile(file).catch(() => {
      throw new ApiError(400, "The browser cannot read it. If it is a folder, choose a file inside.");
    });
    go(`rank/${id}${query && `?${query}`}`);
  });

  const options = { signal: page.signal };
  const hasFile = (/** @type {DragEvent} */ event) => event.dataTransfer?.types.includes("Files");
  addEventListener("dragover", event => hasFile(event) && event.preventDefault(), options);
  addEventListener("drop", event => {
    const file = event.dataTransfer?.files[0];
    if (!file) return;
    event.preventDefault();
    open(file);
  }, options);

  return {
    open,
    problem: () => action.error !== "" && notice("bad", "The file was not opened.", action.error),
    /** @param {string} label @param {string} [className] */
    control: (label, className = "") =>
      h("label", { class: `file-button ${className}` }, action.busy || label, h("input", {
        type: "file",
        onchange(event) {
          const file = event.target.files[0];
          if (file) open(file, choices());
          event.target.value = "";
        },
      })),
  };
}
