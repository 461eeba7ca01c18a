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
 * While a cell has the focus, a new value from the server must not replace or join what is being typed. It waits until
 * the cell is left, and is dropped if the typing has changed the cell.
 * @param {HTMLInputElement} cell
 */
function guardTyping(cell) {
  if (Object.hasOwn(cell, "value")) return;
  const native = HTMLInputElement.prototype;
  const typing = new AbortController();
  let isTyping = false;
  /** @type {string | undefined} */
  let waiting;

  Object.defineProperty(cell, "value", {
    configurable: true,
    get: () => Reflect.get(native, "value", cell),
    set(text) {
      if (isTyping) {
        waiting = text;
      } else if (text !== cell.value) {
        Reflect.set(native, "value", text, cell);
        cell.select();
      }
    },
  });

  const options = { signal: typing.signal };
  cell.addEventListener("input", () => (isTyping = true), options);
  cell.addEventListener("change", () => {
    isTyping = false;
    waiting = undefined;
  }, options);
  cell.addEventListener("blur", () => {
    typing.abort();
    Reflect.deleteProperty(cell, "value");
    if (waiting !== undefined) cell.value = waiting;
  }, options);
}

/**
 * Keeps unapplied edits for as long as the browser's tab lasts. An empty text forgets them.
 * @param {string} key
 * @param {string} text
 * @returns {boolean} Whether the browser had room.
 */
export function keepDrafts(key, text) {
  try {
    sessionStorage.removeItem(key);
    if (text !== "") sessionStorage.setItem(key, text);
    return true;
  } catch {
    return false;
  }
}

/**
 * The edits come back as a stream, since many would not fit in a message.
 * @param {string} key
 */
export function keptDrafts(key) {
  const none = "[]";
  try {
    return new TextEncoder().encode(sessionStorage.getItem(key) ?? none);
  } catch {
    return new TextEncoder().encode(none);
  }
}

/**
 * @param {unknown} grid The element around the table, unless the page has moved on already.
 * @param {Owner} owner
 */
export function attachGrid(grid, owner) {
  if (!(grid instanceof HTMLElement)) return;
  grid.addEventListener("focusin", (event) => {
    const cell = cellOf(event);
    if (!cell) return;
    cell.select();
    guardTyping(cell);

    // The grid may have gone by the time that the server hears of it, and then nobody needs to know.
    owner.invokeMethodAsync("Focus", Number(cell.dataset.row), Number(cell.dataset.column)).catch(() => {});
  });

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
