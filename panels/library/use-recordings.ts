import { useEffect, useState } from "preact/hooks";
import { type RecordingSummary, send } from "../../src/extension/messages.ts";
import { coalesce } from "../shared/coalesce.ts";
import { watchStorage } from "../shared/watch-storage.ts";

/** The storage keys that the list depends on. */
const LISTED = /^(recording|entry|deleted)\//;

/** All recordings, those in the bin too, kept up to date. Undefined until they have been read. */
export function useRecordings(onFailure: (error: Error) => void): RecordingSummary[] | undefined {
  const [recordings, setRecordings] = useState<RecordingSummary[]>();
  useEffect(() => {
    const show = (fresh: RecordingSummary[]) => setRecordings((shown) => inOrderOf(shown, fresh));
    const refresh = coalesce(() => send("library").then(show, onFailure));
    return watchStorage((key) => LISTED.test(key), refresh);
  }, []);
  return recordings;
}

/** Rows keep their order, so that none moves from under the pointer. New ones go first. */
function inOrderOf(shown: RecordingSummary[] | undefined, fresh: RecordingSummary[]) {
  const places = new Map(shown?.map(({ id }, index) => [id, index]));
  const placeOf = ({ id }: RecordingSummary) => places.get(id) ?? -1;
  return fresh.toSorted((one, other) => placeOf(one) - placeOf(other));
}
