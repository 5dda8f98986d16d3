// Which page each address opens. An address is what follows "#/", so that the node serves one page under any prefix.
import { feedPage } from "../feeds/feed-page.js";
import { feedStartPage } from "../feeds/start-page.js";
import { pollPage } from "../polls/poll-page.js";
import { startPollPage } from "../polls/start-page.js";
import { rankFilePage } from "../rank/file-page.js";
import { rankStartPage } from "../rank/start-page.js";
import { clusterPage } from "./cluster-page.js";
import { homePage } from "./home-page.js";
import { runPage } from "./run-page.js";
import { runsPage } from "./runs-page.js";

/** A page is called once for a visit, with what its pattern captured, and returns its view. @type {Route[]} */
export const ROUTES = [
  [/^$/, homePage],
  [/^polls$/, startPollPage],
  [/^polls\/(\w+)$/, pollPage],
  [/^rank$/, rankStartPage],
  [/^rank\/(\w+)$/, rankFilePage],
  [/^feeds$/, feedStartPage],
  [/^feeds\/(\w+)$/, feedPage],
  [/^runs$/, runsPage],
  [/^runs\/(\w+)$/, runPage],
  [/^cluster$/, clusterPage],
];
