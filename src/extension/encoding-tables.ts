// Replaces, in the extension, the 150 KB of Chinese, Japanese and Korean encoding tables in
// @exodus/bytes. The browser already has them, so this file reads them from `TextDecoder`. Sizes
// and offsets are those of the indexes in the WHATWG Encoding Standard.

type Table = ArrayLike<number> | [pointer: number, codePoint: number][];

/** The two bytes of a pointer. Trail bytes begin at 0x40, and jump by `gap` after 0x7e. */
function pair(pointer: number, perLead: number, gap: number): [number, number] {
  const trail = 0x40 + (pointer % perLead);
  return [0x81 + Math.floor(pointer / perLead), trail < 0x7f ? trail : trail + gap];
}

/** What each pointer decodes to, with two UTF-16 units packed in one number. 0 is no character. */
function decoded(label: string, length: number, bytesOf: (pointer: number) => number[]) {
  const decoder = new TextDecoder(label, { ignoreBOM: true });
  return Uint32Array.from({ length }, (_, pointer) => {
    const text = decoder.decode(Uint8Array.from(bytesOf(pointer)));
    if (text.includes("\ufffd")) return 0;
    return text.length > 1 ? (text.charCodeAt(0) << 16) | text.charCodeAt(1) : text.charCodeAt(0);
  });
}

/** Four pointers are a letter with a combining accent, which Chromium decodes wrongly. */
const BIG5_ACCENTS = { 1133: 0xca_0304, 1135: 0xca_030c, 1164: 0xea_0304, 1166: 0xea_030c };

const READERS: Record<string, () => Table> = {
  big5: () =>
    Object.assign(
      decoded("big5", 19_782, (at) => pair(at, 157, 0x22)),
      BIG5_ACCENTS,
    ),
  gb18030: () => decoded("gb18030", 23_940, (at) => pair(at, 190, 1)),
  "euc-kr": () => decoded("euc-kr", 23_750, (at) => [0x81 + at / 190, 0x41 + (at % 190)]),
  jis0212: () => decoded("euc-jp", 7211, (at) => [0x8f, 0xa1 + at / 94, 0xa1 + (at % 94)]),
  jis0208: () =>
    decoded("shift_jis", 11_104, (at) => {
      const [lead, trail] = pair(at, 188, 1);
      return [lead < 0xa0 ? lead : lead + 0x40, trail];
      // These pointers are for private use, and not in the index.
    }).fill(0, 8836, 10_716),
  "gb18030-ranges"() {
    const bytesOf = (at: number) => [
      0x81 + at / 12_600,
      0x30 + ((at / 1260) % 10),
      0x81 + ((at / 10) % 126),
      0x30 + (at % 10),
    ];
    const ranges: [number, number][] = [];
    let offset = 0;
    for (const [pointer, codePoint] of decoded("gb18030", 39_420, bytesOf).entries()) {
      // Pointer 7457 is a special case in the standard.
      if (codePoint === 0 || pointer === 7457 || codePoint - pointer === offset) continue;
      offset = codePoint - pointer;
      ranges.push([pointer, codePoint]);
    }
    return [...ranges, [189_000, 0x1_00_00]];
  },
  "iso-2022-jp-katakana": () =>
    Array.from({ length: 63 }, (_, at) => {
      const wide = String.fromCharCode(0xff61 + at).normalize("NFKC");
      // The last two are sound marks: use their spacing forms, not the combining ones.
      return wide.charCodeAt(0) + (at > 60 ? 2 : 0);
    }),
};

const tables = new Map<string, Table>();

export function getTable(id: string): Table {
  const table = tables.get(id) ?? READERS[id]?.();
  if (!table) throw new Error(`There is no encoding table named ${id}.`);
  tables.set(id, table);
  return table;
}
