/** A file that can be sent in a message. */
export interface PlainFile {
  name: string;
  type: string;
  bytes: number[];
}

export function setFiles(input: HTMLInputElement, files: PlainFile[]): void {
  const transfer = new DataTransfer();
  for (const { name, type, bytes } of files)
    transfer.items.add(new File([new Uint8Array(bytes)], name, { type }));
  input.files = transfer.files;
}

/** The file metadata that a recording keeps. */
export function filesOf(files: FileList | null): { name: string; type: string; size: number }[] {
  return [...(files ?? [])].map(({ name, type, size }) => ({ name, type, size }));
}
