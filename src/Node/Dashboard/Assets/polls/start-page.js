// Starts a poll: its question, its items with their pictures, and how many winners to draw.
import { go } from "../app/address.js";
import { send } from "../app/api.js";
import { disclosure } from "../app/controls.js";
import { drafted, field, forgetDraft, form, wholeNumber } from "../app/fields.js";
import { actions } from "../app/live.js";
import { h } from "../common/dom.js";
import { counted } from "../common/format.js";
import { button, card, heading, name, notice } from "../common/parts.js";
import { picture, scaledDown } from "./pictures.js";

const DRAFT = "poll";
const PICTURES = "dsampler-poll-pictures";

const STEPS = [
  ["Share a link", "Voters open it on their phones, with no account."],
  ["They choose between pairs", "Each gets the same number, and may say that they cannot decide."],
  ["You close the poll", "Only then are the winners drawn, by a lot in which each item's chance is its true share of "
    + "the voters' favour. Anyone can check the draw."],
];

/** @param {PageContext} page @returns {View} */
export function startPollPage(page) {
  const action = actions(page);
  /** By the item's name. @type {Map<string, string>} */
  const pictures = new Map(JSON.parse(sessionStorage.getItem(PICTURES) ?? "[]"));

  // The draft's items can be read only once the form is on the page.
  queueMicrotask(page.render);

  /** @param {FormData} data */
  const start = data =>
    action.run("start", async () => {
      const link = await send("POST", "polls", {
        name: data.get("name"),
        items: typedItems().map(item => ({ name: item, picture: pictures.get(item) })),
        winners: Number(data.get("winners")) || null,
        questions_per_voter: Number(data.get("questions")) || null,
      });
      forgetDraft(DRAFT);
      sessionStorage.removeItem(PICTURES);
      go(`polls/${link.id}`);
    });

  function keepPictures() {
    try {
      sessionStorage.setItem(PICTURES, JSON.stringify([...pictures]));
    } catch {
      // They are more than the browser keeps, and last until a reload.
      sessionStorage.removeItem(PICTURES);
    }
    page.render();
  }

  /** @param {HTMLInputElement} input @param {string} [item] Without one, each file's name says which. */
  async function addPictures(input, item) {
    const files = [...(input.files ?? [])];
    input.value = "";
    action.error = "";
    for (const file of files) {
      const url = await scaledDown(file);
      if (url) pictures.set(item ?? itemNamedAfter(file), url);
      else action.error = `${file.name} cannot be read as a picture. Use a JPEG, PNG, GIF or WebP.`;
    }
    keepPictures();
  }

  /** @param {Attributes} attributes @param {string} [item] */
  function chooser(attributes, item) {
    const onchange = (/** @type {Event} */ event) => addPictures(/** @type {HTMLInputElement} */ (event.target), item);
    return h("input", { type: "file", accept: "image/*", onchange, ...attributes });
  }

  /** @param {string} item */
  function pictureRow(item) {
    const remove = () => pictures.delete(item) && keepPictures();
    return h("li", {},
      picture(pictures.get(item) ?? ""),
      name(item),
      pictures.has(item)
        ? button("Remove", remove, { "aria-label": `Remove the picture of ${item}` })
        : h("label", { class: "chooser" }, "Add", chooser({ "aria-label": `Add a picture of ${item}` }, item)));
  }

  function fields() {
    const items = typedItems();
    const pictured = items.filter(item => pictures.has(item)).length;
    return [
      field("Question", h("input", { name: "name", maxlength: 200, placeholder: "Where shall we eat?" })),
      field("Items", h("textarea", { name: "items", rows: 7, required: true, oninput: page.render }),
        items.length === 0 ? "Type or paste them, one a line." : `${counted(items.length, "item")}, one a line.`),
      disclosure(page, "poll-pictures", pictured > 0 ? `Pictures (${pictured})` : "Pictures, if you want them", () => [
        field("Add several", chooser({ name: "pictures", multiple: true }),
          "Each goes to the item with its file's name, or becomes a new item."),
        items.length > 0 && h("ul", { class: "picture-list one-line" }, items.map(pictureRow)),
      ]),
      h("div", { class: "row" },
        field("Winners", wholeNumber("winners", { placeholder: 1, max: Math.max(1, items.length) })),
        field("Pairs a voter", wholeNumber("questions", { placeholder: "Automatic", max: 100 }))),
      action.error && notice("bad", "That did not work.", action.error),
    ];
  }

  return () => [
    heading("Run a poll", "Let people choose between pairs, and draw the winners fairly."),
    h("div", { class: "with-side" },
      card("new-poll", "New poll", null, drafted(DRAFT, form(start, "Start the poll", fields()))),
      card("poll-steps", "How it works", null, h("dl", { class: "points stacked" },
        STEPS.map(([title, text]) => h("div", {}, h("dt", {}, title), h("dd", {}, text)))))),
  ];
}

const itemsBox = () => /** @type {HTMLTextAreaElement | null} */ (document.getElementById("field-items"));

const typedItems = () => (itemsBox()?.value ?? "").split("\n").map(line => line.trim()).filter(Boolean);

/** Adds the item if it is not listed. @param {File} file */
function itemNamedAfter(file) {
  const stem = file.name.replace(/(?<=.)\.\w+$/, "").trim();
  const items = typedItems();
  const listed = items.find(item => item.toLowerCase() === stem.toLowerCase());
  const box = itemsBox();
  if (listed === undefined && box) {
    box.value = [...items, stem].join("\n");
    box.dispatchEvent(new Event("input", { bubbles: true }));
  }
  return listed ?? stem;
}
