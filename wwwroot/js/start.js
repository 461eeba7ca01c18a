// @ts-check
import { saveStream } from "./save.js";

Object.assign(window, { dashboard: { saveStream } });

document.addEventListener("click", (event) => {
  if (event.target instanceof Element && event.target.closest("[data-reload]")) location.reload();
});

/** @type {{start(): Promise<void>}} */ (Reflect.get(window, "Blazor")).start();
