// @ts-check
// What the series tree needs from the browser: keys that do not scroll the page, and the active row kept in sight.

const rowHeight = 28;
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
      const top = Number(this.getAttribute("row")) * rowHeight;
      const beyond = Math.max(this.scrollTop - top, top + rowHeight - this.scrollTop - this.clientHeight);
      if (beyond > rowHeight) this.scrollTop = top - this.clientHeight / 3;
      else if (beyond > 0) this.scrollTop += top < this.scrollTop ? -beyond : beyond;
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
