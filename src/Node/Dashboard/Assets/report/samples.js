// The first samples, and the command that draws them again.
import { h } from "../common/dom.js";
import { counted, whole } from "../common/format.js";
import { caveatNotices } from "../common/guarantee.js";
import { card, chips, command, footnote, notice } from "../common/parts.js";
import { shortfall } from "../common/shortfall.js";

/** @param {Report} report */
export function samplesCard(report) {
  const { run, repeat } = report;
  const piped = repeat.piped_files.join(" and ");
  return card("samples", "Samples", run.sample_count > 0 && lead(report),
    run.sample_count < (run.count ?? 1) && tooFew(report),
    caveatNotices(run),
    chips(report.first_samples.map((item, index) => ({ number: index + 1, item }))),
    h("h3", {}, run.sample_count > 0 ? "To draw them again" : "The command behind this run"),
    command(repeat.line),
    footnote(`With the same input, and DistributedSampler ${report.release}.`,
      piped !== "" && ` First save what was piped in as ${piped}.`));
}

/** @param {Report} report */
function lead({ run, first_samples: shown, samples_in_csv: kept }) {
  if (shown.length === run.sample_count) return `${counted(run.sample_count, "sample")}, in the order drawn.`;
  const downloaded = kept < run.sample_count ? `the first ${whole(kept)}` : "them all";
  return `The first ${shown.length} of ${whole(run.sample_count)}. The download has ${downloaded}.`;
}

/** @param {Report} report */
function tooFew({ run, insight }) {
  const title = run.sample_count === 0 ? "There are none." : `Fewer than the ${whole(run.count ?? 1)} asked for.`;
  return notice("warn", title, shortfall(insight));
}
