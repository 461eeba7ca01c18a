// @ts-check
// Makes a table of inputs behave like a spreadsheet: Enter and the arrows move, and a copied range fills many cells.

/** @typedef {{invokeMethodAsync(name: string, ...values: unknown[]): Promise<void>}} Owner */

/**
 * @param {Event} event
 * @returns {HTMLInputElement | null}
 */
const cellOf = ({ target }) => (target instanceof HTMLInputElement && target.dataset.row ? target : null);

/**
 * The steps down and across that a key asks for. Left and right stay in a cell whose text is being edited.
 * @param {KeyboardEvent} event
 * @param {HTMLInputElement} cell
 * @returns {number[] | undefined}
 */
function stepOf(event, cell) {
  const whole = cell.selectionStart === 0 && cell.selectionEnd === cell.value.length;
  if (event.key === "Enter") return [event.shiftKey ? -1 : 1, 0];
  if (event.shiftKey || event.ctrlKey || event.altKey || event.metaKey) return undefined;
  if (event.key === "ArrowDown") return [1, 0];
  if (event.key === "ArrowUp") return [-1, 0];
  if (event.key === "ArrowLeft" && whole) return [0, -1];
  if (event.key === "ArrowRight" && whole) return [0, 1];
  return undefined;
}

/**
 * @param {unknown} grid The element around the table, unless the page has moved on already.
 * @param {Owner} owner
 */
export function attachGrid(grid, owner) {
  if (!(grid instanceof HTMLElement)) return;
  grid.addEventListener("focusin", (event) => cellOf(event)?.select());

  grid.addEventListener("keydown", (event) => {
    const cell = cellOf(event);
    const step = cell && stepOf(event, cell);
    if (!cell || !step) return;
    const row = Number(cell.dataset.row) + step[0];
    const column = Number(cell.dataset.column) + step[1];
    const next = grid.querySelector(`[data-row="${row}"][data-column="${column}"]`);
    if (!(next instanceof HTMLElement)) return;
    event.preventDefault();
    next.focus();
  });

  grid.addEventListener("paste", (event) => {
    const cell = cellOf(event);
    const text = event.clipboardData?.getData("text/plain") ?? "";
    if (!cell || cell.readOnly || !/[\t\n]/.test(text)) return;
    event.preventDefault();
    const range = Reflect.get(window, "DotNet").createJSStreamReference(new TextEncoder().encode(text));
    void owner.invokeMethodAsync("PasteAsync", Number(cell.dataset.row), Number(cell.dataset.column), range);
  });
  grid.dataset.ready = "";
}
