// @ts-check
import { copyImage, imageOf, saveImage } from "./charts.js";
import { attachGrid } from "./grid.js";
import { saveStream } from "./save.js";
import { closePanel } from "./popups.js";
import "./tree.js";

Object.assign(window, { dashboard: { attachGrid, closePanel, copyImage, imageOf, saveImage, saveStream } });

document.addEventListener("click", (event) => {
  if (event.target instanceof Element && event.target.closest("[data-reload]")) location.reload();
  if (event.target instanceof Element && event.target.closest("[data-skip]")) {
    const heading = /** @type {HTMLElement | null} */ (document.querySelector("main h1"));
    heading?.setAttribute("tabindex", "-1");
    heading?.focus();
  }
});

// A file input has no style for a file held over it.
for (const name of ["dragenter", "dragleave", "drop"]) {
  document.addEventListener(name, ({ target }) => {
    if (target instanceof HTMLInputElement && target.type === "file") target.toggleAttribute("data-dragging", name === "dragenter");
  });
}

/** @type {{start(): Promise<void>}} */ (Reflect.get(window, "Blazor")).start();
