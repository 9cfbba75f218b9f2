export const TS_SYNC_BYTE = 0x47;
export const TS_STRIDES = [188, 192, 204];
const TS_PACKETS_TO_BE_SURE = 5;

/** The size of a packet with what precedes or follows it, if these are the first bytes of a transport stream. */
export function transportStride(head: Uint8Array): number | undefined {
  for (let at = head.indexOf(TS_SYNC_BYTE); at >= 0; at = head.indexOf(TS_SYNC_BYTE, at + 1)) {
    if (head[at + 1] === TS_SYNC_BYTE && head[at + 2] === TS_SYNC_BYTE) continue;
    for (const stride of TS_STRIDES) {
      let packets = 1;
      while (packets < TS_PACKETS_TO_BE_SURE && head[at + packets * stride] === TS_SYNC_BYTE) packets++;
      const fillsShortFile = at <= 4 && packets >= 2 && at + packets * stride >= head.length;
      if (packets === TS_PACKETS_TO_BE_SURE || fillsShortFile) return stride;
    }
  }
  return undefined;
}
