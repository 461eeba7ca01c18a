// @ts-check
import { copyImage, imageOf, saveImage } from "./charts.js";
import { saveStream } from "./save.js";
import { closePanel } from "./popups.js";
import "./tree.js";

Object.assign(window, { dashboard: { closePanel, copyImage, imageOf, saveImage, saveStream } });

document.addEventListener("click", (event) => {
  if (event.target instanceof Element && event.target.closest("[data-reload]")) location.reload();
});

/** @type {{start(): Promise<void>}} */ (Reflect.get(window, "Blazor")).start();
