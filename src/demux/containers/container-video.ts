import { EncodedPacketSink } from 'mediabunny';
import type { EncodedPacket, InputVideoTrack } from 'mediabunny';
import { isOwnCodecName } from '../../codec/codec-names.js';
import { encryptedVideo, unsupportedCodec } from '../errors.js';
import { countUpTo } from '../frame-index.js';
import { loadNalCodec } from '../nal/load-codec.js';
import { DEFAULT_FRAME_RATE, microseconds, NEVER_SHOWN } from '../streams.js';
import type { Edit, ReaderContext, TimeTable, VideoFacts, VideoPacket, VideoStream } from '../streams.js';
import type { VideoConfig } from '../types.js';
import type { SampleEntry } from './mp4-track.js';
import { inspectNalTrack } from './nal-coding.js';
import { packetsFrom, seconds, timingOf } from './packets.js';
import { codecOf, describeCodec, inspectOtherCodec } from './video-coding.js';
import type { VideoCoding } from './video-coding.js';

/** What differs between containers. */
export interface TrackLayout {
  edits: Edit[];
  times?: TimeTable;
  findEnd: VideoStream['findEnd'];
  /** Where to start, if not at the first packet. */
  start?: EncodedPacket | null;
  /** The sample entry of a key packet. */
  entryOf?(packet: EncodedPacket): Promise<SampleEntry | undefined>;
  /** The times, ascending, of random-access points that may not be flagged as key. */
  openKeyTimes?: number[];
  /** When a packet is shown, if that may not be the time that it states. */
  timeShown?(sink: EncodedPacketSink, packet: EncodedPacket): Promise<number>;
  /** Throws if the track, whose last packet this is, should go on. */
  checkEnd?(last: EncodedPacket | undefined): Promise<void>;
}

export async function openContainerVideo(
  track: InputVideoTrack,
  layout: TrackLayout,
  context: ReaderContext,
): Promise<VideoStream> {
  const codec = await codecOf(track);
  if (!codec) throw unsupportedCodec(await describeCodec(track));
  const sink = new EncodedPacketSink(track);
  const start = layout.start ?? (await sink.getFirstPacket());
  if (!start) await layout.checkEnd?.(undefined);
  const entry = start ? await layout.entryOf?.(start) : undefined;
  if (entry?.type === 'encv') throw encryptedVideo();
  const packets = packetsFrom(sink, async () => start);
  const coding = await (isOwnCodecName(codec)
    ? inspectNalTrack(await loadNalCodec(codec), track, packets, entry, context)
    : inspectOtherCodec(track, codec, packets, entry));
  const keyTime = (await layout.timeShown?.(sink, coding.firstKey)) ?? -Infinity;
  if (keyTime > microseconds(coding.firstKey.timestamp)) coding.firstTime = Math.max(coding.firstTime, keyTime);
  const { config, width, height, pixelAspectRatio } = coding;
  const [rotation, flip] = [await track.getRotation(), await track.getFlip()];
  const facts = { codec, config, width, height, pixelAspectRatio, rotation, flip };
  return new ContainerVideo(facts, sink, coding, layout, entry);
}

class ContainerVideo implements VideoStream {
  readonly edits: Edit[];
  readonly firstTime: number;
  readonly canSearch = true;
  readonly times: TimeTable | undefined;
  readonly findEnd: VideoStream['findEnd'];
  readonly #sink: EncodedPacketSink;
  readonly #coding: VideoCoding;
  readonly #layout: TrackLayout;
  readonly #configs: Map<SampleEntry | undefined, VideoConfig>;

  constructor(
    readonly facts: VideoFacts,
    sink: EncodedPacketSink,
    coding: VideoCoding,
    layout: TrackLayout,
    firstEntry: SampleEntry | undefined,
  ) {
    ({ edits: this.edits, findEnd: this.findEnd } = layout);
    this.times = coding.splitsFields ? undefined : layout.times;
    this.firstTime = coding.firstTime;
    this.#sink = sink;
    this.#coding = coding;
    this.#layout = layout;
    this.#configs = new Map([[firstEntry, facts.config]]);
  }

  packets(from: number, timesOnly: boolean): AsyncGenerator<VideoPacket, void> {
    const { joinFields } = this.#coding;
    const packets = joinFields ? joinFields(this.#read(from, false)) : this.#read(from, timesOnly);
    return timesOnly
      ? packets
      : (this.#coding.retime?.(packets, Math.min(...this.edits.map((edit) => edit.mediaStart))) ?? packets);
  }

  async *#read(from: number, timesOnly: boolean): AsyncGenerator<VideoPacket, void> {
    const { isHidden } = this.#coding;
    let config = this.facts.config;
    let duration = microseconds(1 / DEFAULT_FRAME_RATE);
    let last: EncodedPacket | undefined;
    for await (const packet of packetsFrom(this.#sink, () => this.#findStart(from), timesOnly && !isHidden)) {
      const timing = timingOf(packet);
      if (isHidden?.(packet.data)) timing.timestamp = NEVER_SHOWN;
      else if (timing.duration > 0) duration = timing.duration;
      else timing.timestamp = await this.#timeShown(packet);
      if (!timesOnly) {
        if (!last || packet.type === 'key') config = await this.#configOf(packet);
        timing.type = !last || (await this.#coding.isKey(packet, config)) ? 'key' : 'delta';
        if (!last) timing.data = this.#coding.makeSelfContained(packet.data, config);
      }
      last = packet;
      yield { ...timing, duration, byteLength: packet.byteLength, config };
    }
    await this.#layout.checkEnd?.(last);
  }

  async #findStart(from: number): Promise<EncodedPacket> {
    const key = await this.#keyUpTo(from);
    // Before its time is corrected, a key picture seems to come before its leading pictures.
    return this.#coding.retime ? this.#keyUpTo(microseconds(key.timestamp) - 2) : key;
  }

  /** Leading pictures are shown before their key picture, so for them this finds the one before it. */
  async #keyUpTo(from: number): Promise<EncodedPacket> {
    const { firstKey } = this.#coding;
    const { openKeyTimes = [] } = this.#layout;
    const earliest = microseconds(firstKey.timestamp);
    for (let time = from; time > earliest;) {
      const flagged = await this.#sink.getKeyPacket(seconds(time), { skipLiveWait: true });
      const openTime = openKeyTimes[countUpTo(openKeyTimes, time, (value) => value) - 1];
      const isOpenNearer = openTime > (flagged ? microseconds(flagged.timestamp) : -Infinity);
      const packet = isOpenNearer ? await this.#sink.getPacket(seconds(openTime)) : flagged;
      if (!packet || microseconds(packet.timestamp) <= earliest) break;
      if (await this.#isStartFor(packet, from)) return packet;
      time = Math.min(time, microseconds(packet.timestamp)) - 2;
    }
    return firstKey;
  }

  async #isStartFor(packet: EncodedPacket, time: number): Promise<boolean> {
    const config = await this.#configOf(packet);
    if (!(await this.#coding.isKey(packet, config))) return false;
    // `seconds` looks a microsecond ahead.
    if ((await this.#timeShown(packet)) > time + 1) return false;
    const following = packetsFrom(this.#sink, () => this.#sink.getNextPacket(packet));
    return ((await this.#coding.recoveryTime?.(packet, config, following)) ?? -Infinity) <= time;
  }

  async #timeShown(packet: EncodedPacket): Promise<number> {
    return this.#layout.timeShown?.(this.#sink, packet) ?? microseconds(packet.timestamp);
  }

  async #configOf(packet: EncodedPacket): Promise<VideoConfig> {
    const entry = await this.#layout.entryOf?.(packet);
    if (!entry?.record) return this.facts.config;
    if (!this.#configs.has(entry))
      this.#configs.set(entry, { ...this.facts.config, description: entry.record.slice() });
    return this.#configs.get(entry)!;
  }
}
