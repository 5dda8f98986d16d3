import { h } from "../common/dom.js";
import { notice } from "../common/parts.js";
import { ApiError, signIn } from "./api.js";
import { field, form } from "./fields.js";
import { actions } from "./live.js";

/** @param {PageContext} page */
export function tokenPage(page) {
  const action = actions(page);
  const submit = (/** @type {FormData} */ data) => action.run("Checking…", async () => {
    const token = String(data.get("token")).trim();
    if (/[^ -~]/.test(token)) throw new ApiError(401, "A token has only ASCII characters. Copy it again.");
    await signIn(token);
  });
  return () => h("section", { class: "card gate" },
    h("h1", { tabindex: -1 }, "Sign in"),
    h("p", { class: "lead" }, "This node needs the API token that it was started with. The browser forgets it when this tab closes."),
    form(submit, action.busy || "Sign in",
      field("API token", h("input", { name: "token", type: "password", required: true, autocomplete: "off" })),
      action.error !== "" && notice("bad", "Not signed in.", action.error)));
}
