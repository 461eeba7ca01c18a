// @ts-check

/**
 * The text of a box as UTF-8, for the server to read as a stream.
 * @param {HTMLTextAreaElement} box
 * @returns {Blob}
 */
export function textOf(box) {
  return new Blob([box.value, "\n"]);
}

/**
 * Names the stored text in this page's address, so that Back can show it again.
 * @param {string} uploadId
 */
export function rememberInAddress(uploadId) {
  const address = new URL(location.href);
  address.searchParams.set("pasted", uploadId);
  history.replaceState(history.state, "", address);
}
