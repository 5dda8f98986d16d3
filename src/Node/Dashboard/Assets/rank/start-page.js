// Where a file is dropped.
/// <reference path="./rank.d.ts" />
import { h, svg } from "../common/dom.js";
import { time } from "../common/format.js";
import { button, card, footnote, heading, name, table } from "../common/parts.js";
import { LARGEST_FILE_MIB, fileChooser } from "./choose-file.js";
import { exampleFile } from "./example.js";
import { forgetFile, keptFiles } from "./kept-files.js";
import { lastAddress } from "./settings.js";

const LAYOUTS = [
  ["Who beat whom", "winner,loser\ntea,coffee\ncocoa,tea"],
  ["Games with scores", "home,away,home_score,away_score\nWales,Italy,2,1\nPeru,Wales,0,0"],
  ["Rankings", "rank1,rank2,rank3\ntea,cocoa,coffee\ncocoa,tea,coffee"],
];

/** @param {PageContext} page */
export function rankStartPage(page) {
  const chooser = fileChooser(page);
  /** @type {KeptFile[]} */
  let kept = [];
  async function list() {
    kept = await keptFiles();
    page.render();
  }
  list();

  return () => [
    heading("Rank a file", "From votes, games or rankings to a leaderboard and a fair draw."),
    chooser.problem(),
    h("div", { id: "drop", class: "card" },
      svg("svg", { class: "icon", viewBox: "0 0 24 24", "aria-hidden": "true" },
        svg("path", { d: "M12 16V4M7 9l5-5 5 5M4 15v5h16v-5" })),
      h("h2", {}, "Drop a file here"),
      h("p", { class: "lead" }, `CSV, Excel, JSON, Parquet, PGN or PrefLib, up to ${LARGEST_FILE_MIB} MiB.`),
      h("div", { class: "actions" },
        chooser.control("Choose a file", "primary"),
        button("Try an example", () => chooser.open(exampleFile())))),
    kept.length > 0 && keptCard(kept, id => forgetFile(id).then(list)),
    card("layouts", "Your own layout will do", "The columns are found from the header. You see how, and can mend it.",
      h("div", { class: "layouts" }, LAYOUTS.map(([title, text]) =>
        h("div", {}, h("h3", {}, title), h("pre", {}, h("code", {}, text)))))),
  ];
}

/** @param {KeptFile[]} files @param {(id: string) => void} forget */
function keptCard(files, forget) {
  /** @type {Column<KeptFile>[]} */
  const columns = [
    ["File", kept => h("a", { href: lastAddress(kept.id) }, name(kept.file.name)), "title"],
    ["Opened", kept => time(new Date(kept.at).toISOString()), "quiet extra"],
    [h("span", { class: "unseen" }, "Remove"), kept => button("Forget", () => forget(kept.id)), "number"],
  ];
  return card("kept", "Your recent files", null,
    table(files, columns),
    footnote("This browser keeps them for a day. The node stores a file's votes only when you draw from it."));
}
