// Starts a feed, and lists those that there are.
import { go } from "../app/address.js";
import { get, send } from "../app/api.js";
import { checkbox, drafted, field, forgetDraft, form } from "../app/fields.js";
import { actions, failure, live } from "../app/live.js";
import { runsTable } from "../app/runs-page.js";
import { isFeed } from "../app/status.js";
import { h } from "../common/dom.js";
import { card, heading, notice, pair } from "../common/parts.js";

const DRAFT = "feed";

const STEPS = [
  ["List what people choose between.", "You get an address, and a command that sends a vote to it."],
  ["Send each vote as it happens.", "A vote names a winner and a loser. Never sort votes by who won."],
  ["Watch the standings move.", "Whenever there are enough votes, a winner is drawn in proportion to its strength."],
];

/** @param {PageContext} page */
export function feedStartPage(page) {
  const action = actions(page);
  /** @type {Live<Run[]>} */
  const feeds = live(page, async () => (await get("runs")).runs.filter(isFeed), 2000);

  /** @param {FormData} data */
  async function start(data) {
    const items = String(data.get("items")).split("\n").map(line => line.trim()).filter(Boolean);
    const listed = items.length > 0 && { items, admit_new_items: data.has("admit") };
    const run = await send("POST", "runs", { source: "push", name: String(data.get("name")).trim(), ...listed });
    forgetDraft(DRAFT);
    go(`feeds/${run.id}`);
  }

  const startForm = () =>
    form(data => action.run("Starting…", () => start(data)), action.busy || "Start the feed",
      field("Name", h("input", { name: "name", maxlength: 200, placeholder: "Drinks" })),
      field("Items", h("textarea", { name: "items", rows: 7, placeholder: "Tea\nCoffee\nCocoa" }),
        "One a line. With no list, items join as votes name them."),
      checkbox("admit", "Let items that are not listed join"),
      action.error !== "" && notice("bad", "The feed was not started.", action.error));

  return () => [
    heading("Follow a feed", "Send votes from your own app as they happen."),
    pair(
      card("new-feed", "Start a feed", null, drafted(DRAFT, startForm())),
      card("steps", "How it works", null, h("ol", { class: "feed-steps" },
        STEPS.map(([title, text]) => h("li", {}, h("strong", {}, title), " ", text))))),
    failure(feeds, "The list of feeds"),
    feeds.value && feeds.value.length > 0 && card("feeds", "Your feeds", null, runsTable(feeds.value)),
  ];
}
