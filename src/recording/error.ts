/** A file that is not a recording we can read. The message names the cause and the place. */
export class RecordingError extends Error {}
