const KEEP_URL_MS = 60_000;

export function download(fileName: string, text: string): void {
  // With a text type, browsers add ".txt" to a name whose ending they do not know.
  const href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  Object.assign(document.createElement("a"), { href, download: fileName }).click();
  setTimeout(() => URL.revokeObjectURL(href), KEEP_URL_MS);
}
