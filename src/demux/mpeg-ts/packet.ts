// The packets of an MPEG transport stream (H.222.0 2.4.3).

export const PACKET_BYTES = 188;
export const NULL_PID = 0x1fff;

const HEADER_BYTES = 4;
const UNIT_START = 0x40;
const HAS_ADAPTATION_FIELD = 0x20;

export function pidAt(bytes: Uint8Array, at: number): number {
  return ((bytes[at] & 0x1f) << 8) | bytes[at + 1];
}

export function startsUnit(bytes: Uint8Array, packetStart: number): boolean {
  return (bytes[packetStart + 1] & UNIT_START) !== 0;
}

export function payloadOf(packet: Uint8Array): Uint8Array {
  return packet.subarray(HEADER_BYTES + (packet[3] & HAS_ADAPTATION_FIELD ? 1 + packet[4] : 0));
}

/** Turns the first bytes of the payload into stuffing, so that the packet continues the unit before it. */
export function continueUnit(packet: Uint8Array, droppedBytes: number): void {
  const payloadStart = Math.min(PACKET_BYTES, PACKET_BYTES - payloadOf(packet).length + droppedBytes);
  packet[1] &= ~UNIT_START;
  packet[3] |= HAS_ADAPTATION_FIELD;
  packet[4] = payloadStart - HEADER_BYTES - 1;
  packet[5] = 0;
}
