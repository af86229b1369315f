import { useEffect, useMemo, useState } from "preact/hooks";
import type { Inspection, PageSource } from "../../src/capture/picker/report.ts";
import { askPage } from "../../src/extension/inspector/client.ts";
import { useTab } from "../shared/hooks/use-tab.ts";

/** The inspected page's server HTML: from the recording if it has it, or else from the tab. */
export function useSource(tabId: number, inspection: Inspection) {
  const tab = useTab(tabId);
  const [fetched, setFetched] = useState<{ source?: PageSource; load: number; url: string }>();
  const [failure, setFailure] = useState<string>();
  const { load, url } = inspection;
  const isCurrent = fetched?.load === load && fetched.url === url;

  const { steps = [], pages = {} } = (tab?.status === "recording" && tab.recording) || {};
  const last = steps.at(-1)?.effect.after;
  const [page, view, fromDom = false] = [
    pages[last?.page ?? ""],
    pages[last?.view ?? ""],
    last?.fromDom,
  ];
  const recorded = useMemo(
    () => (page === undefined ? undefined : { page, view, fromDom }),
    [page, view, fromDom],
  );

  function fetchSource(askServer: boolean): () => void {
    let current = true;
    setFailure(undefined);
    askPage(tabId, "pageSource", { askServer }).then(
      (source) => current && setFetched({ source, load, url }),
      (error: Error) => current && setFailure(error.message),
    );
    return () => {
      current = false;
    };
  }

  // Refetch for each inspection unless we have the server's HTML, which is fixed for a page load.
  const hasFinalSource =
    !tab || recorded !== undefined || (isCurrent && fetched.source?.fromDom === false);
  useEffect(() => (hasFinalSource ? undefined : fetchSource(false)), [inspection, hasFinalSource]);

  const source = recorded ?? (isCurrent ? fetched.source : undefined);
  // No extra request is sent while recording, and a request cannot return a LiveView's state.
  const mayAsk = source?.fromDom && !source.view && tab?.status !== "recording";
  return { source, failure, askServer: mayAsk ? () => void fetchSource(true) : undefined };
}
