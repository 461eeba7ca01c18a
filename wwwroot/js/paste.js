// @ts-check

/**
 * The text of a box as UTF-8, for the server to read as a stream.
 * @param {HTMLTextAreaElement} box
 * @returns {Blob}
 */
export function textOf(box) {
  return new Blob([box.value, "\n"]);
}
