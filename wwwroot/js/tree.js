// @ts-check
// What the series tree needs from the browser: keys that do not scroll the page, and the active row kept in sight.

const ownKeys = ["ArrowUp", "ArrowDown", "ArrowLeft", "ArrowRight", "PageUp", "PageDown", "Home", "End", " "];

class SeriesTree extends HTMLElement {
  static observedAttributes = ["row"];

  constructor() {
    super();
    this.addEventListener("keydown", (event) => {
      if (ownKeys.includes(event.key) && !event.altKey) event.preventDefault();
    });
  }

  attributeChangedCallback() {
    requestAnimationFrame(() => {
      const rowHeight = Number(this.getAttribute("row-height"));
      const top = Number(this.getAttribute("row")) * rowHeight;
      const above = this.scrollTop - top;
      const below = top + rowHeight - this.scrollTop - this.clientHeight;

      // A row that is far away comes well into sight, and a neighbour only as far as it must.
      if (Math.max(above, below) > rowHeight) this.scrollTop = top - this.clientHeight / 3;
      else if (above > 0) this.scrollTop -= above;
      else if (below > 0) this.scrollTop += below;
    });
  }
}

customElements.define("series-tree", SeriesTree);

document.addEventListener("keydown", (event) => {
  const tree = event.target instanceof HTMLElement && event.target.dataset.enters;
  if (!tree || event.key !== "ArrowDown") return;
  event.preventDefault();
  document.getElementById(tree)?.focus();
});
