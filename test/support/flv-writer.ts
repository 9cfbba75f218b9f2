// Writes FLV in all the ways that muxers do, and some that they should not.
import { join } from '../../tools/support/fixtures.js';

export const [AUDIO, VIDEO, SCRIPT] = [8, 9, 18];

export const ascii = (text) => Buffer.from(text, 'latin1');
export const uint24 = (value) => Uint8Array.of(value >> 16, value >> 8, value);
const uint32 = (value) => join(Uint8Array.of(value >> 24), uint24(value));

/** `trailerOf` gives the size that is written after a tag. */
export function writeFlv(tags, { flags = 5, trailerOf = (size) => size } = {}) {
  const written = tags.flatMap(({ type, time, body }) => [
    join(Uint8Array.of(type), uint24(body.length), uint24(time), Uint8Array.of(time >> 24, 0, 0, 0)),
    body,
    uint32(trailerOf(11 + body.length)),
  ]);
  return join(ascii('FLV\x01'), Uint8Array.of(flags), uint32(9), uint32(0), ...written);
}

export function tagsOf(bytes) {
  const file = Buffer.from(bytes);
  const tags = [];
  for (let at = 13; at < file.length; at += 15 + tags.at(-1).body.length) {
    const body = bytes.subarray(at + 11, at + 11 + file.readUIntBE(at + 1, 3));
    tags.push({ type: file[at], time: file.readUIntBE(at + 4, 3), body, position: at });
  }
  return tags;
}

export function metadataTag(numbers) {
  const entries = Object.entries(numbers).map(([name, value]) => {
    const number = Buffer.alloc(9);
    number.writeDoubleBE(value, 1);
    return join(Uint8Array.of(0, name.length), ascii(name), number);
  });
  return { type: SCRIPT, time: 0, body: join(ascii('\x02\0\x0aonMetaData\x03'), ...entries, uint24(9)) };
}

/** Each makes a tag's body from the frame type, the packet type, the composition time and the data. */
export const classic = (id) => (frameType, packetType, delay, data) =>
  join(Uint8Array.of((frameType << 4) | id, packetType), uint24(delay), data);

export const enhanced = (fourCc) => (frameType, packetType, delay, data) => {
  const type = packetType === 1 && delay === 0 && /^(avc|hvc)/.test(fourCc) ? 3 : packetType;
  const head = join(Uint8Array.of(0x80 | (frameType << 4) | type), ascii(fourCc));
  return type === 1 && delay !== 0 ? join(head, uint24(delay), data) : join(head, data);
};

/** The tags of chunks that were read from another container, at 25 pictures a second. */
export function videoTags(chunks, pack, start = 0, reordering = 80) {
  return chunks.flatMap(({ type, timestamp, data, config }, at) => {
    const time = start + 40 * at;
    const delay = timestamp / 1000 + reordering - 40 * at;
    const frame = { type: VIDEO, time, body: pack(type === 'key' ? 1 : 2, 1, delay, data) };
    return config?.description ? [{ type: VIDEO, time, body: pack(1, 0, 0, config.description) }, frame] : [frame];
  });
}
