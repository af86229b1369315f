/** The DOM as it is now, to stand in for the server's HTML. */
export function documentHtml(): string {
  const doctype = document.compatMode === "CSS1Compat" ? "<!DOCTYPE html>" : "";
  return doctype + document.documentElement.outerHTML;
}
