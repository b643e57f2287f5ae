/** Starts the page, once every part has put its elements in the shell. */

import { find, setText } from "./dom.js";
import { connect } from "./link.js";
import { prepare, show } from "./shell.js";
import { say } from "./words.js";

/**
 * Says why the desk is not to be trusted, and keeps hands off it meanwhile.
 * @param {string} why or "" once it is up to date
 */
function setOld(why) {
  document.body.dataset.link = why ? "down" : "up";
  setText(find("#link-state"), why);
  find("#slot-desk").inert = Boolean(why);
}

connect({
  state(state) {
    if (state !== "up") setOld(say(`shell.${state}`));
  },
  message(message) {
    if (message.kind === "setup") prepare(message.setup);
    if (message.kind === "absent") setOld(message.why);
    if (message.kind === "view") {
      if (document.body.dataset.link !== "up") setOld("");
      show(message.view);
    }
  },
});
