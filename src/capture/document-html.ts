/** Serializes the current DOM, for when the server's HTML is not available. */
export function documentHtml(): string {
  const doctype = document.compatMode === "CSS1Compat" ? "<!DOCTYPE html>" : "";
  return doctype + document.documentElement.outerHTML;
}
