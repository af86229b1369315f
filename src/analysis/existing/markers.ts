const MARKER = /__ID(\d+)_([\w%.~-]+?)__/g;

/** `index` is the record's index in `ExistingRecords.all`. */
export function markerFor(index: number, text: string): string | undefined {
  return /^[\w%.~-]*[a-z\d]$/i.test(text) && !text.includes("__")
    ? `__ID${index}_${text}__`
    : undefined;
}

export function replaceMarkers(
  source: string,
  replace: (index: number, text: string, offset: number) => string,
): string {
  if (!source.includes("__ID")) return source;
  return source.replace(MARKER, (_, index, text, offset) => replace(Number(index), text, offset));
}

export const hasMarker = (text: string) => text !== withoutMarkers(text);
export const isMarker = (text: string) => !!text && !replaceMarkers(text, () => "");

/** The text as it was on the recorded page. */
export function withoutMarkers(source: string): string {
  return replaceMarkers(source, (_, text) => text);
}
