// @ts-check
// Keeps the keyboard's place when the page changes under it.

export function focusHeading() {
  const heading = /** @type {HTMLElement | null} */ (document.querySelector("main h1"));
  heading?.setAttribute("tabindex", "-1");
  heading?.focus();
}

/** @type {MutationObserver | undefined} */
let watch;

// A link in a legend or a table is gone once the page has drilled down, and the browser would start again from the top.
document.addEventListener("click", ({ target }) => {
  const link = target instanceof Element && target.closest(".legend a, .table a");
  watch?.disconnect();
  if (!link) return;
  watch = new MutationObserver(() => {
    if (link.isConnected) return;
    watch?.disconnect();
    if (document.activeElement === document.body) focusHeading();
  });
  watch.observe(document.body, { childList: true, subtree: true });
});
