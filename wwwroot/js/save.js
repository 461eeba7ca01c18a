// @ts-check

/**
 * @param {string} name
 * @param {Blob} content
 */
export function save(name, content) {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(content);
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}

/**
 * @param {string} name
 * @param {{arrayBuffer(): Promise<ArrayBuffer>}} stream A stream sent by the server.
 */
export async function saveStream(name, stream) {
  save(name, new Blob([await stream.arrayBuffer()]));
}
