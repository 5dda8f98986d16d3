/** Hands the reader a file. @param {Blob} content @param {string} fileName */
export function save(content, fileName) {
  const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(content), download: fileName });
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
