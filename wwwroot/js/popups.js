// @ts-check
// Places menus and the explanations of terms, and gives menus their arrow keys. None of it waits for the server.

/**
 * Puts a popup under its anchor, or over it where there is no room, and inside the window.
 * @param {HTMLElement} popup
 * @param {Element} anchor
 * @param {"start" | "end"} edge The edge that the two share.
 */
function place(popup, anchor, edge) {
  const box = anchor.getBoundingClientRect();
  const { offsetWidth: width, offsetHeight: height } = popup;
  const left = edge === "end" ? box.right - width : box.left;
  const top = box.bottom + height + 12 > innerHeight ? box.top - height - 4 : box.bottom + 4;
  popup.style.left = `${Math.max(8, Math.min(left, innerWidth - width - 8))}px`;
  popup.style.top = `${Math.max(8, top)}px`;
}

/**
 * @param {Element} menu
 * @returns {HTMLElement[]}
 */
const entriesOf = (menu) => Array.from(menu.querySelectorAll("[role^=menuitem]:not(:disabled)"));

/**
 * @param {Event} event
 * @param {string} selector
 * @returns {HTMLElement | null}
 */
const within = (event, selector) => (event.target instanceof Element ? event.target.closest(selector) : null);

document.addEventListener("click", (event) => {
  if (within(event, "[role=menuitem]")) within(event, "[popover]")?.hidePopover();
  const button = within(event, "[popovertarget]");
  const popup = document.getElementById(button?.getAttribute("popovertarget") ?? "");
  if (!button || !popup) return;
  event.preventDefault();
  if (!popup.togglePopover()) return;
  place(popup, button, button.getBoundingClientRect().left < innerWidth / 2 ? "start" : "end");
  entriesOf(popup)[0]?.focus();
});

document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") explain(null);
  const menu = within(event, "[role=menu][popover]");
  if (!menu) return;
  if (event.key === "Tab") menu.hidePopover();
  const entries = entriesOf(menu);
  const at = entries.findIndex((entry) => entry === document.activeElement);
  const next = { ArrowDown: (at + 1) % entries.length, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
  if (next === undefined) return;
  event.preventDefault();
  entries.at(next)?.focus();
});

/** Closes the panel whose form has just been taken. */
export function closePanel() {
  /** @type {HTMLElement | null} */ (document.querySelector(".panel:popover-open"))?.hidePopover();
}

const tip = Object.assign(document.createElement("div"), { className: "popup tip", popover: "manual", role: "tooltip" });

/** @param {HTMLElement | null} term The term to explain, or null to stop. */
function explain(term) {
  if (!term) return tip.remove();
  tip.textContent = term.getAttribute("aria-description");
  (document.querySelector("main") ?? document.body).append(tip);
  tip.showPopover();
  place(tip, term, "start");
}

for (const name of ["pointerover", "focusin", "click"]) {
  document.addEventListener(name, (event) => {
    if (event.target !== tip) explain(within(event, ".term"));
  });
}
