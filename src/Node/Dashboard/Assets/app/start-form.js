import { h } from "../common/dom.js";
import { card, notice } from "../common/parts.js";
import { ApiError, send } from "./api.js";
import { checkbox, field, form, segments, select, wholeNumber } from "./fields.js";
import { actions } from "./live.js";

const LARGEST_FILE_MIB = 128;
const SOURCES = { simulator: "Simulator", file: "File", push: "Live feed" };
const DESIGNS = {
  complete: "Complete: every pair meets",
  sparse: "Sparse: five partners each",
  grid: "Grid",
  path: "Path",
  cycle: "Cycle",
  star: "Star: all meet one item",
  valley: "Valley: a path with two peaks",
};

/** @param {PageContext} page */
export function startForm(page) {
  const action = actions(page);
  let source = "simulator";

  const choose = (/** @type {string} */ chosen) => {
    [source, action.error] = [chosen, ""];
    page.render();
  };
  const submit = (/** @type {FormData} */ data) => action.run(source === "file" ? "Uploading…" : "Starting…", async () => {
    const run = await (source === "file" ? upload(data) : start(source, data));
    if (!page.signal.aborted) location.hash = `#/runs/${run.id}`;
  });
  return () => card("start", "Start a run", null, form(submit, action.busy || "Start run",
    segments("Source", SOURCES, source, choose),
    h("div", { id: `${source}-fields`, class: "fields" }, sourceFields(source), h("details", {}, h("summary", {}, "More settings"), h("div", { class: "fields" }, moreFields(source)))),
    action.error !== "" && notice("bad", "The run did not start.", action.error)));
}

/** @param {string} source */
function sourceFields(source) {
  if (source === "simulator") {
    // A simulation never ends by itself, and would keep the node's cores busy.
    return [
      field("Design", select("design", DESIGNS), "Which items get compared. The strengths are made up."),
      h("div", { class: "row" }, field("Items", wholeNumber("items", { min: 2, value: 20, required: true })), field("Samples", wholeNumber("count", { value: 100000, required: true }))),
    ];
  }
  return [
    source === "file"
      ? field("File of comparisons", h("input", { name: "file", type: "file", required: true }), "CSV with columns such as winner,loser; or JSON, Parquet, Excel or PrefLib.")
      : field("Name", h("input", { name: "name", maxlength: 200, placeholder: "Optional" }), "The run waits for comparisons sent over HTTP. Its page shows how."),
    source === "file" && field("Fewest comparisons per item", wholeNumber("min_comparisons", { min: 0, placeholder: "Keep every item" }), "Leaving out rare items gives far more samples."),
    field("Samples", wholeNumber("count", { placeholder: "As many as the data give" })),
  ];
}

/** @param {string} source */
const moreFields = source => [
  field("Method", select("method", {
    "": source === "file" ? "Default: chosen from the file's pairings" : "Default: cftp",
    forest: "forest: for pairings that ignore results",
    cftp: "cftp: for any pairings",
    paper: "paper: a baseline",
    direct: "direct: a baseline",
  })),
  h("div", { class: "row" },
    field("Seed", wholeNumber("seed", { min: Number.MIN_SAFE_INTEGER, placeholder: "Random" })),
    field("Budget", wholeNumber("budget", { placeholder: "No limit" }), "In comparisons.")),
  source === "file" && [checkbox("keep_order", "Keep the row order"), checkbox("skip_bad_rows", "Skip rows that cannot be read")],
];

/** The fields that were filled in. @param {FormData} data @param {string[]} names */
const given = (data, ...names) => Object.fromEntries(names.filter(name => data.get(name)).map(name => [name, String(data.get(name))]));

/** @param {FormData} data */
const numbers = data => Object.fromEntries(Object.entries(given(data, "count", "budget", "seed", "min_comparisons")).map(([name, text]) => [name, Number(text)]));

/** @param {string} source @param {FormData} data @returns {Promise<Run>} */
const start = (source, data) =>
  send("POST", "runs", { source: source === "push" ? source : `sim:${data.get("design")},items=${Number(data.get("items"))}`, ...given(data, "name", "method"), ...numbers(data) });

/** @param {FormData} data @returns {Promise<Run>} */
async function upload(data) {
  const file = /** @type {File} */ (data.get("file"));
  // A browser that is refused in mid-upload reports only a broken connection.
  if (file.size > LARGEST_FILE_MIB * 2 ** 20) throw new ApiError(413, `The file is larger than ${LARGEST_FILE_MIB} MiB, which is the limit. Compress it with gzip, or use 'dsampler sample'.`);
  const settings = { name: file.name.slice(-200), ...given(data, "method", "keep_order", "skip_bad_rows"), ...numbers(data) };
  return send("POST", `uploads?${new URLSearchParams(settings)}`, file);
}
