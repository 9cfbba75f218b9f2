// Writes the Matroska files that ffmpeg cannot: compressed, laced, or copied from AVI.
import { deflateSync } from 'node:zlib';
import { join } from '../../tools/support/fixtures.js';
import { u16, u32 } from './mp4-writer.js';

const MILLISECONDS = 40;
const idOf = (id) => Buffer.from(id.toString(16), 'hex');
const open = (id, ...contents) => join(idOf(id), Uint8Array.of(0xff), ...contents);

export function element(id, ...contents) {
  const body = join(...contents.map((it) => (typeof it === 'number' ? u32(it) : Buffer.from(it))));
  return join(idOf(id), u32(0x10000000 + body.length), body);
}

export const float = (value) => new Uint8Array(Float32Array.of(value).buffer).toReversed();

/** A content encoding. In `scope`, 1 is the frames and 2 is CodecPrivate. */
export const compression = (algorithm, scope = 1, pack = (data) => data, ...settings) => ({
  scope,
  pack,
  fields: [element(0x5032, scope), element(0x5034, element(0x4254, algorithm), ...settings)],
});
export const zlib = (scope) => compression(0, scope, deflateSync);
export const stripping = (header) => compression(3, 1, (data) => data.subarray(header.length), element(0x4255, header));

const LACINGS = {
  xiph: (sizes) => [2, ...sizes.map((size) => Uint8Array.of(...Array(Math.floor(size / 255)).fill(255), size % 255))],
  ebml: (sizes) => [
    6,
    ...sizes.map((size, at) => u32(0x10000000 + (at === 0 ? size : size - sizes[at - 1] + 2 ** 27 - 1))),
  ],
  fixed: () => [4],
};

/** The frames of sound that go with each picture, if there is `lacing`. */
export const soundFrames = (lacing) =>
  (lacing === 'fixed' ? [20, 20, 20, 20] : [300, 6, 510, 20]).map((size, at) => new Uint8Array(size).fill(at + 1));

function soundBlock(ticks, lacing) {
  const frames = soundFrames(lacing);
  const [flags, ...sizes] = LACINGS[lacing](frames.slice(0, -1).map(({ length }) => length));
  return element(0xa3, [0x82], u16(ticks), [0x80 | flags, frames.length - 1], ...sizes, ...frames);
}

/** The header, and a cluster for each key picture. A clip is as for `writeMp4`. */
export function writeMatroskaParts({ samples, record, type }, options: Record<string, unknown> = {}) {
  const { encodings = [], video = [], isLive, isGrouped, lacing, length = samples.length } = options;
  const { codec = type === 'avc1' ? 'V_MPEG4/ISO/AVC' : 'V_MPEGH/ISO/HEVC', codecPrivate = record.subarray(8) } =
    options;
  const packed = (scope, data) => encodings.reduce((bytes, it) => (it.scope & scope ? it.pack(bytes) : bytes), data);
  const videoTrack = element(
    0xae,
    element(0xd7, 1),
    element(0x83, 1),
    element(0x86, codec),
    element(0x63a2, packed(2, codecPrivate)),
    element(0x23e383, MILLISECONDS * 1e6),
    element(0xe0, element(0xb0, 96), element(0xba, 64), ...video),
    element(0x6d80, ...encodings.map(({ fields }, order) => element(0x6240, element(0x5031, order), ...fields))),
  );
  const soundTrack = element(0xae, element(0xd7, 2), element(0x83, 2), element(0x86, 'A_PCM/INT/LIT'));
  const header = join(
    element(0x1549a966, element(0x2ad7b1, 1e6), element(0x4489, float(length * MILLISECONDS))),
    element(0x1654ae6b, videoTrack, lacing ? soundTrack : []),
  );
  const groups = [];
  for (const [number, { data, isKey, time }] of samples.entries()) {
    if (isKey) groups.push({ start: time, blocks: [] });
    const { start, blocks } = groups.at(-1);
    const block = [[0x81], u16((time - start) * MILLISECONDS), [isKey && !isGrouped ? 0x80 : 0], packed(1, data)];
    blocks.push(
      isGrouped ? element(0xa0, element(0xa1, ...block), isKey ? [] : element(0xfb, 1)) : element(0xa3, ...block),
    );
    if (lacing) blocks.push(soundBlock((number - start) * MILLISECONDS, lacing));
  }
  const clusters = groups.map(({ start, blocks }) =>
    (isLive ? open : element)(0x1f43b675, element(0xe7, start * MILLISECONDS), ...blocks),
  );
  const segment = isLive ? open(0x18538067) : element(0x18538067, header, ...clusters).subarray(0, 8);
  return [join(element(0x1a45dfa3, element(0x4282, 'matroska')), segment, header), ...clusters];
}

export const writeMatroska = (clip, options?) => join(...writeMatroskaParts(clip, options));
