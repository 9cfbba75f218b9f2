// Writes transport streams and program streams in the odd ways that muxers do.
import { chunksOf, fixture, join, range } from '../../tools/support/fixtures.js';

export const StreamType = { Private: 6, Aac: 0x0f, avc: 0x1b, hevc: 0x24, Alaw: 0x90, Ulaw: 0x91 };
const bytes = (...values) => Uint8Array.from(values.flat());
const u16 = (value) => [(value >> 8) & 255, value & 255];

/** The pictures of a raw stream in decoding order, with times in ticks. */
export async function picturesOf(name, { start = 90_000, step = 3600 } = {}) {
  return (await chunksOf(fixture(name))).map(({ type, timestamp, data }, at) => ({
    isKey: type === 'key',
    pts: start + (timestamp / 40_000) * step,
    dts: start + (at - 2) * step,
    data,
  }));
}

export function cut(data, size) {
  return range(0, Math.ceil(data.length / size)).map((at) => data.subarray(at * size, (at + 1) * size));
}

function timeBytes(prefix, time) {
  const [high, low] = [Math.floor(time / 2 ** 30) % 8, time % 2 ** 30];
  return [(prefix << 4) | (high << 1) | 1, low >> 22, (low >> 14) | 1, low >> 7, (low << 1) | 1];
}

export function pes({ data, pts, dts, streamId = 0xe0, stuffing = 0, isUnbounded = false }) {
  const hasDts = pts !== undefined && dts !== undefined;
  const times = pts === undefined ? [] : [...timeBytes(hasDts ? 3 : 2, pts), ...(hasDts ? timeBytes(1, dts) : [])];
  const header = [0x80, [0, 0x80, 0xc0][times.length / 5], times.length + stuffing, ...times];
  const length = isUnbounded ? 0 : header.length + stuffing + data.length;
  return join(bytes(0, 0, 1, streamId, u16(length), header, Array(stuffing).fill(0xff)), data);
}

function withCrc(section) {
  let crc = -1;
  for (const bit of section.flatMap((byte) => range(0, 8).map((at) => (byte >> (7 - at)) & 1))) {
    crc = (crc << 1) ^ ((crc >>> 31) ^ bit ? 0x04c11db7 : 0);
  }
  return [...section, ...u16(crc >> 16), ...u16(crc)];
}

const section = (table, id, version, body) =>
  bytes(0, withCrc([table, ...u16(0xb009 + body.length), ...u16(id), 0xc1 | (version << 1), 0, 0, ...body]));

export const [MAP_PID, VIDEO_PID, SOUND_PID] = [0x1000, 0x100, 0x101];

export class TransportWriter {
  packets = [];
  #counters = new Map();

  get bytes() {
    return join(...this.packets);
  }

  unit(pid, data) {
    for (const [at, part] of cut(data, 184).entries()) {
      const counter = this.#counters.get(pid) ?? 0;
      this.#counters.set(pid, (counter + 1) & 15);
      const field = [183 - part.length, 0, ...Array(182).fill(0xff)].slice(0, 184 - part.length);
      const flags = (field.length > 0 ? 0x30 : 0x10) | counter;
      this.packets.push(join(bytes(0x47, u16(pid | (at === 0 ? 0x4000 : 0)), flags, field), part));
    }
    return this;
  }

  association(programs = [1]) {
    const entries = programs.flatMap((program) => [...u16(program), ...u16(0xe000 | MAP_PID)]);
    return this.unit(0, section(0, 1, 0, entries));
  }

  /** Each stream is its type, its PID and maybe its descriptors. */
  map(streams, { program = 1, version = 0 } = {}) {
    const entries = streams.flatMap(([type, pid, more = []]) => [
      type,
      ...u16(0xe000 | pid),
      ...u16(0xf000 | more.length),
      ...more,
    ]);
    return this.unit(MAP_PID, section(2, program, version, [0xe1, 0, 0xf0, 0, ...entries]));
  }

  video(packets, pid = VIDEO_PID) {
    for (const packet of packets) this.unit(pid, pes({ isUnbounded: true, ...packet }));
    return this;
  }
}

export const PACK = bytes(0, 0, 1, 0xba, 0x44, 0, 4, 0, 4, 1, 0, 0, 3, 0xf8);

/** Each stream is its type and its id. */
export function streamMap(...streams) {
  const body = [0xe0, 0xff, 0, 0, ...u16(4 * streams.length), ...streams.flatMap((stream) => [...stream, 0, 0])];
  return bytes(withCrc([0, 0, 1, 0xbc, ...u16(body.length + 4), ...body]));
}

/** As cameras do: a pack for each picture, in packets of which the first has the time, with sound and private data. */
export function cameraStream(pictures, { map, soundOf, size = 300 } = {}) {
  return join(
    ...pictures.flatMap(({ data, pts, isKey }, index) => [
      PACK,
      ...(isKey && map ? [map] : []),
      ...cut(data, size).map((part, at) => pes({ data: part, pts: at === 0 ? pts : undefined })),
      ...(isKey ? [pes({ streamId: 0xbd, data: bytes(0, 2, 0, 1, 7, 7, 7, 7) })] : []),
      ...(soundOf ? [pes({ streamId: 0xc0, ...soundOf(index) })] : []),
    ]),
  );
}
