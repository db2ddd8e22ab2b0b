// Keeping the address bar and the work in step, and handing out the link.

import { byId } from "../../../explain/page/script/dom.js";
import { fragmentOf, unknownParameters, workOf } from "./link.js";
import { alertUser } from "./messages.js";

/** Browsers limit how often a page may change its address. */
const PAUSE_MS = 400;
const TOO_LARGE = "This file is too large for a link. Hand out the file itself.";

/**
 * @param {Session} session
 * @param {Map<string, string>} examples
 * @param {(work: Work) => void} show
 */
export function mountAddress(session, examples, show) {
  const link = byId("link", HTMLInputElement);
  const copied = byId("copied", HTMLElement);
  /** @type {number | undefined} */
  let timer;

  const remember = async () => {
    clearTimeout(timer);
    const { work } = session;
    const fragment = await fragmentOf(work);
    if (work !== session.work) return;
    history.replaceState(null, "", `#${fragment ?? ""}`);
    link.value = fragment === null ? "" : location.href;
    copied.textContent = fragment === null ? TOO_LARGE : "";
  };
  session.watch(() => {
    clearTimeout(timer);
    timer = window.setTimeout(remember, PAUSE_MS);
  });

  const followAddress = async () => {
    clearTimeout(timer);
    try {
      const fragment = location.hash.slice(1);
      show(await workOf(fragment, examples));
      const unknown = unknownParameters(fragment).map((name) => `“${name}”`);
      if (unknown.length > 0) alertUser(`The playground has no setting ${unknown.join(" or ")}. The rest is shown.`);
    } catch (error) {
      if (session.work.name === "") show(await workOf("", examples));
      alertUser(error instanceof Error ? error.message : String(error));
    }
  };
  // Unlike `hashchange`, this comes also where Back leads to an address that is still the same.
  window.addEventListener("popstate", followAddress);

  byId("share", HTMLButtonElement).addEventListener("click", async () => {
    await remember();
    byId("sharing", HTMLDialogElement).showModal();
  });
  byId("copy", HTMLButtonElement).addEventListener("click", async () => {
    await remember();
    if (link.value === "") return;
    link.select();
    try {
      await navigator.clipboard.writeText(link.value);
      copied.textContent = "Copied.";
    } catch {
      // A site on plain HTTP has no clipboard.
      copied.textContent = "The link is selected: copy it with your keyboard or menu.";
    }
  });

  return {
    followAddress,
    /**
     * Shows other work, and leaves the present one to the browser's Back button.
     * @param {Work} work
     */
    async open(work) {
      await remember();
      history.pushState(null, "");
      show(work);
    },
  };
}
