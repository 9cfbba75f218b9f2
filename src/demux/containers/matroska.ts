const SEGMENT_ID = 0x18538067;
const ID_BYTES = 4;

/** Where the file should end, by the size of its Segment element; `undefined` if a live muxer left that open. */
export function statedMatroskaSize(head: Uint8Array): number | undefined {
  const header = readSize(head, ID_BYTES);
  const at = header.bodyStart + (header.size ?? 0);
  if (head.subarray(at, at + ID_BYTES).reduce((id, byte) => id * 256 + byte, 0) !== SEGMENT_ID) return undefined;
  const { bodyStart, size } = readSize(head, at + ID_BYTES);
  return size === undefined ? undefined : bodyStart + size;
}

/** An integer of variable length (RFC 8794, 4). All ones mean an unknown size. */
function readSize(bytes: Uint8Array, at: number): { bodyStart: number; size: number | undefined } {
  const length = Math.clz32(bytes[at]) - 23;
  const mask = 0xff >> length;
  const rest = bytes.subarray(at + 1, at + length);
  const isUnknown = (bytes[at] & mask) === mask && rest.every((byte) => byte === 0xff);
  const size = rest.reduce((value, byte) => value * 256 + byte, bytes[at] & mask);
  return { bodyStart: at + length, size: isUnknown ? undefined : size };
}
