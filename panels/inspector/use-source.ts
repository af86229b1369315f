import { useEffect, useMemo, useState } from "preact/hooks";
import type { Inspection, PageSource } from "../../src/capture/picker/report.ts";
import { askPage } from "../../src/extension/inspector/client.ts";
import { useTab } from "../shared/hooks/use-tab.ts";

/** The best HTML there is for the inspected page: the recording's, or else what the page offers. */
export function useSource(tabId: number, inspection: Inspection) {
  const tab = useTab(tabId);
  const [offered, setOffered] = useState<{ source?: PageSource; load: number; url: string }>();
  const [failure, setFailure] = useState<string>();
  const { load, url } = inspection;
  const isCurrent = offered?.load === load && offered.url === url;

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
      (source) => current && setOffered({ source, load, url }),
      (error: Error) => current && setFailure(error.message),
    );
    return () => {
      current = false;
    };
  }

  // The DOM changes from one inspection to the next, but the server's answer for a load does not.
  const isSettled =
    !tab || recorded !== undefined || (isCurrent && offered.source?.fromDom === false);
  useEffect(() => (isSettled ? undefined : fetchSource(false)), [inspection, isSettled]);

  const source = recorded ?? (isCurrent ? offered.source : undefined);
  // While recording we send no request of our own, and a request cannot tell a LiveView's state.
  const mayAsk = source?.fromDom && !source.view && tab?.status !== "recording";
  return { source, failure, askServer: mayAsk ? () => void fetchSource(true) : undefined };
}
