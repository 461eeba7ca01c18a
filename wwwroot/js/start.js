// @ts-check
import { copyImage, imageOf, saveImage } from "./charts.js";
import { attachGrid, keepDrafts, keptDrafts } from "./grid.js";
import { focusHeading } from "./focus.js";
import { saveStream } from "./save.js";
import "./tree.js";

/** @param {HTMLFormElement} form */
function submit(form) {
  form.submit();
}

Object.assign(window, { dashboard: { attachGrid, copyImage, imageOf, saveImage, saveStream, submit } });
Object.assign(window, { drafts: { keep: keepDrafts, kept: keptDrafts } });

// These two buttons must work without the server.
document.addEventListener("click", ({ target }) => {
  if (!(target instanceof Element)) return;
  if (target.closest("[data-reload]")) location.reload();
  if (target.closest("[data-skip]")) focusHeading();
});

/** @type {{start(): Promise<void>}} */ (Reflect.get(window, "Blazor")).start();
