// @ts-check
import { copyImage, imageOf, saveImage } from "./charts.js";
import { attachGrid, keepDrafts, keptDrafts } from "./grid.js";
import { focusHeading } from "./focus.js";
import { saveStream } from "./save.js";
import { leave, signOut } from "./session.js";
import "./tree.js";

/**
 * Copies the text of a CopyBox. Where the browser does not allow that, the text is left selected.
 * @param {Element | null} box
 */
async function copyText(box) {
  const text = box?.querySelector("pre");
  const status = box?.querySelector("[role=status]");
  if (!text || !status) return;
  getSelection()?.selectAllChildren(text);
  try {
    await navigator.clipboard.writeText(text.textContent ?? "");
    status.textContent = "Copied";
  } catch {
    status.textContent = "Selected: copy it with the keyboard";
  }
}

Object.assign(window, { drafts: { keep: keepDrafts, kept: keptDrafts } });
Object.assign(window, { dashboard: { attachGrid, copyImage, imageOf, leave, saveImage, saveStream, signOut } });

// These buttons must work without the server.
document.addEventListener("click", ({ target }) => {
  if (!(target instanceof Element)) return;
  if (target.closest("[data-reload]")) location.reload();
  if (target.closest("[data-skip]")) focusHeading();
  if (target.closest("[data-copy]")) copyText(target.closest(".copy-box"));
});

/** @type {{start(): Promise<void>}} */ (Reflect.get(window, "Blazor")).start();
