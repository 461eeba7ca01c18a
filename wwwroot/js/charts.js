// @ts-check
import { forScreen, forSlide, slide } from "./figure.js";
import { save } from "./save.js";

/**
 * @typedef {import("./figure.js").Plot} Plot
 * @typedef {{points?: {customdata?: unknown, data: {meta?: unknown}}[]}} PointEvent
 * @typedef {HTMLDivElement & {on(name: string, handle: (event: PointEvent) => unknown): void}} PlotElement
 * @typedef {object} Plotly
 * @property {(element: HTMLElement, data: object[], layout: object, config: object) => Promise<PlotElement>} react
 * @property {(element: HTMLElement) => void} purge
 * @property {(plot: Plot, options: object) => Promise<string>} toImage
 */

/** @type {Plotly} */
const plotly = Reflect.get(window, "Plotly");

/**
 * @param {PointEvent} event
 * @returns {string | undefined}
 */
function linkOf({ points }) {
  const link = points?.[0]?.customdata ?? points?.[0]?.data.meta;
  return typeof link === "string" ? link : undefined;
}

/**
 * A heat map's row leads where its first cell does.
 * @param {import("./figure.js").Settings | undefined} trace
 * @returns {Map<string, string>}
 */
function rowLinksOf(trace) {
  if (trace?.type !== "heatmap" || !trace.customdata) return new Map();
  const { y, customdata } = /** @type {{y: string[], customdata: string[][]}} */ (trace);
  return new Map(y.map((name, row) => [name, customdata[row][0]]));
}

/**
 * Draws the figure in its attribute. The chart therefore changes in the same message as the page around it, and needs
 * no call of its own. It sets "data-drawn" and raises "drawn" when it is up to date.
 */
class PlotlyFigure extends HTMLElement {
  static observedAttributes = ["figure"];

  #plot = document.createElement("div");
  #size = { width: 0, height: 0 };
  #queued = false;
  #listening = false;
  /** @type {Map<string, string>} Where a click on the name of each row of a heat map leads. */
  #rowLinks = new Map();
  #observer = new ResizeObserver(() => {
    if (this.clientWidth !== this.#size.width || this.clientHeight !== this.#size.height) this.#queue();
  });

  constructor() {
    super();
    this.addEventListener("click", ({ target }) => {
      const name = target instanceof Element && target.closest(".ytick text")?.getAttribute("data-unformatted");
      const link = name && this.#rowLinks.get(name);
      if (link) Reflect.get(window, "Blazor").navigateTo(link);
    });
  }

  connectedCallback() {
    this.append(this.#plot);
    this.#observer.observe(this);
    document.addEventListener("themechange", this.#queue);
  }

  disconnectedCallback() {
    this.#observer.disconnect();
    document.removeEventListener("themechange", this.#queue);
    plotly.purge(this.#plot);
    this.#listening = false;
    this.#size = { width: 0, height: 0 };
  }

  attributeChangedCallback() {
    this.#queue();
  }

  #queue = () => {
    delete this.dataset.drawn;

    // Small charts come by the dozen, so each waits for a turn of its own and the page stays responsive.
    const schedule = this.hasAttribute("small") ? setTimeout : queueMicrotask;
    if (!this.#queued) schedule(() => this.#draw());
    this.#queued = true;
  };

  async #draw() {
    this.#queued = false;
    const json = this.getAttribute("figure");
    this.#size = { width: this.clientWidth, height: this.clientHeight };
    if (!json || this.#size.width < 10 || this.#size.height < 10) return;
    const theme = this.closest("[data-theme]")?.getAttribute("data-theme") ?? "light";
    const { data, layout } = forScreen(json, this.#size, theme, this.hasAttribute("small"));
    const plot = await plotly.react(this.#plot, data, layout, {
      displayModeBar: false,
      doubleClick: false,
      showTips: false,
    });
    if (!this.isConnected || this.#queued) return;
    if (!this.#listening) this.#listen(plot);
    this.#rowLinks = rowLinksOf(data[0]);
    this.toggleAttribute("data-row-links", this.#rowLinks.size > 0);
    this.dataset.drawn = "";
    this.dispatchEvent(new Event("drawn", { bubbles: true }));
  }

  /** @param {PlotElement} plot */
  #listen(plot) {
    /** @param {PointEvent} event */
    const follow = (event) => {
      const link = linkOf(event);
      if (link) Reflect.get(window, "Blazor").navigateTo(link);
      return false;
    };
    plot.on("plotly_click", follow);
    plot.on("plotly_treemapclick", follow);
    plot.on("plotly_hover", (event) => this.toggleAttribute("data-link", Boolean(linkOf(event))));
    plot.on("plotly_unhover", () => this.removeAttribute("data-link"));
    this.#listening = true;
  }
}

customElements.define("plotly-figure", PlotlyFigure);

/**
 * @param {string} json
 * @param {string} format "png" or "svg".
 * @returns {Promise<Blob>}
 */
export async function imageOf(json, format) {
  const image = await plotly.toImage(forSlide(json), {
    ...slide,
    format,
    scale: format === "png" ? 2 : 1,
    imageDataOnly: true,
  });
  return format === "png"
    ? new Blob([Uint8Array.from(atob(image), (letter) => letter.charCodeAt(0))], { type: "image/png" })
    : new Blob([image], { type: "image/svg+xml" });
}

/**
 * @param {string} json
 * @param {string} format
 * @param {string} name
 */
export async function saveImage(json, format, name) {
  save(name, await imageOf(json, format));
}

/**
 * @param {string} json
 * @returns {Promise<boolean>} Whether the browser allowed it.
 */
export async function copyImage(json) {
  try {
    await navigator.clipboard.write([new ClipboardItem({ "image/png": imageOf(json, "png") })]);
    return true;
  } catch {
    return false;
  }
}
