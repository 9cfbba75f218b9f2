// Writes recorded pictures as MP4. Appends cannot just be joined: they overlap, and each quality has its own header.

import { BufferTarget, EncodedPacket, EncodedVideoPacketSource, Mp4OutputFormat, Output } from 'mediabunny';
import { MvVideoError } from '../base/errors.js';
import type { Codec } from '../codecs/codec.js';
import { readFraming, reframe } from '../codecs/nal/track/reframing.js';
import { prependNalUnits } from '../codecs/nal/track/samples.js';
import { codecOfString } from '../codecs/registry.js';
import { videoChunks } from '../demux/appended/open.js';
import type { VideoCoding } from '../demux/appended/segments.js';
import type { Packet } from '../demux/appended/track-buffer.js';
import type { Batch } from '../demux/appended/track-cursor.js';
import type { VideoChunk, VideoConfig } from '../demux/types.js';
import type { DecodedChunk } from './wire.js';

/** For chunks that state no times, in microseconds. */
const USUAL_DURATION = 40_000;

/** A key packet and those that depend on it, in decoding order. */
export interface PacketGroup {
  packets: Packet[];
  /** Whether it comes right after the group before. */
  follows: boolean;
}

/** One file, and another wherever the codec changes. */
export async function recordedFiles(groups: PacketGroup[]): Promise<File[]> {
  const files: File[] = [];
  let writer: Writer | undefined;
  const finish = async (): Promise<void> => {
    const name = `recording${files.length > 0 ? `-${files.length + 1}` : ''}.mp4`;
    if (writer) files.push(new File([await writer.finish()], name, { type: 'video/mp4' }));
  };
  for await (const chunk of videoChunks(inOrder(groups), () => {})) {
    const codec = chunk.config && codecFor(chunk.config.codec);
    if (codec && codec !== writer?.codec) {
      await finish();
      writer = new Writer(codec, chunk.timestamp);
    }
    await writer?.add(chunk);
  }
  await finish();
  return files;
}

/** The groups among a decoder's chunks. Those that lack a chunk before them are left out. */
export function groupsOf(chunks: DecodedChunk[]): PacketGroup[] {
  const groups: PacketGroup[] = [];
  let coding: VideoCoding | undefined;
  for (const [at, { serial, config, timestamp, duration, data }] of chunks.entries()) {
    const follows = serial === chunks[at - 1]?.serial + 1;
    if (config) {
      coding = { codec: codecFor(config.codec).name, record: config.description };
      groups.push({ packets: [], follows });
    } else if (!follows) coding = undefined;
    if (coding) groups.at(-1)?.packets.push({ timestamp, duration: duration || USUAL_DURATION, data, coding });
  }
  // WebCodecs does not mind what the times are, so some pages give the same to all, or count milliseconds or pictures.
  for (const { packets } of groups) {
    const times = packets.map(({ timestamp }) => timestamp).toSorted((a, b) => a - b);
    if (times.every((time, at) => at === 0 || time - times[at - 1] >= 1000)) continue;
    const inDisplayOrder = packets.toSorted((a, b) => a.timestamp - b.timestamp);
    for (const [at, packet] of inDisplayOrder.entries())
      Object.assign(packet, { timestamp: at * USUAL_DURATION, duration: USUAL_DURATION });
  }
  return groups;
}

function codecFor(codecString: string): Codec {
  const codec = codecOfString(codecString);
  if (codec) return codec;
  throw new MvVideoError('unsupported-codec', `mv-video does not know the codec "${codecString}".`);
}

/** Starts at time 0 and keeps gaps. A group that goes back in time is put after the one before. */
async function* inOrder(groups: PacketGroup[]): AsyncGenerator<Batch, void> {
  let [shift, latest, end] = [-Infinity, -1, 0];
  for (const { packets, follows } of groups) {
    const isInOrder = packets[0].timestamp + shift > latest;
    if (!isInOrder) shift = end - packets[0].timestamp;
    const moved = packets.map((packet, at) => ({ ...packet, timestamp: packet.timestamp + shift, isKey: at === 0 }));
    const goesOn = isInOrder && follows && moved.every(({ timestamp }) => timestamp > latest);
    for (const { timestamp, duration } of moved)
      [latest, end] = [Math.max(latest, timestamp), Math.max(end, timestamp + duration)];
    yield { packets: moved, indexes: [], restartsAt: goesOn ? undefined : moved[0].timestamp };
  }
}

class Writer {
  readonly #output = new Output({ format: new Mp4OutputFormat(), target: new BufferTarget() });
  readonly #source: EncodedVideoPacketSource;
  #config: VideoConfig | undefined;

  constructor(
    readonly codec: Codec,
    private readonly start: number,
  ) {
    this.#source = new EncodedVideoPacketSource(codec.name);
    this.#output.addVideoTrack(this.#source);
  }

  async add(chunk: VideoChunk): Promise<void> {
    if (!this.#config) await this.#output.start();
    const config = (this.#config = chunk.config ?? this.#config);
    // A hidden picture refers to others that were not recorded.
    if (!config || chunk.timestamp < 0) return;
    const { codec, codedWidth, codedHeight } = config;
    const data = await this.#selfContained(chunk, config);
    const packet = new EncodedPacket(data, chunk.type, (chunk.timestamp - this.start) / 1e6, chunk.duration / 1e6);
    await this.#source.add(packet, { decoderConfig: { codec, codedWidth, codedHeight } });
  }

  async finish(): Promise<ArrayBuffer> {
    await this.#output.finalize();
    return this.#output.target.buffer ?? new ArrayBuffer(0);
  }

  /** With its parameter sets before each key picture, one track can hold all qualities. */
  async #selfContained({ data, type }: VideoChunk, { description }: VideoConfig): Promise<Uint8Array> {
    const nal = await this.codec.nal?.load();
    if (!nal || !description) return data;
    const { lengthSize, parameterSets } = readFraming(nal, description);
    const { units } = reframe(data, lengthSize);
    return prependNalUnits(type === 'key' ? [...parameterSets, ...units] : units, new Uint8Array(0), 0);
  }
}
