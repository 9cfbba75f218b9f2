import { MIB } from '../../base/bytes.js';
import { codecNamed } from '../../codecs/registry.js';
import type { Sample } from '../container.js';
import { countUpTo } from '../frame-index.js';
import { ByteCursor } from '../sources/byte-cursor.js';
import { ByteStream } from '../sources/byte-stream.js';
import { whereFrom } from '../streams.js';
import type { Bytes, ReaderContext, Streams } from '../streams.js';
import { openVideo } from '../track/container-video.js';
import { interleavedTracks } from '../track/interleaved.js';
import type { InterleavedFile } from '../track/interleaved.js';
import { readIndex } from './chunk-index.js';
import { readChunks } from './chunks.js';
import { endOf, readHeader } from './header.js';
import { AviReader, placeOf, statedSizeOf, timeOf } from './samples.js';
import type { AviFile, AviPlace } from './samples.js';

/** The index of a larger file on a server is not loaded until it is needed, so that playing starts sooner. */
const SMALL_REMOTE_FILE = 16 * MIB;

export async function open(source: Bytes, context: ReaderContext): Promise<Streams> {
  const firstChunks = readChunks(new ByteCursor(source, 0));
  const header = await readHeader(firstChunks, context.warn);
  const { movi, video } = header;
  const reader = await codecNamed(video.coding.codec).track();
  const stored = source instanceof ByteStream ? undefined : source;
  const canJump = stored !== undefined && stored.remote?.servesRanges !== false;
  let isIndexRead = false;
  const file: AviFile = {
    header,
    size: () => source.size,
    isKey: reader.keyTest(video.coding),
    async loadIndex() {
      if (canJump && !isIndexRead) file.index = await readIndex(stored, header);
      isIndexRead = true;
      return file.index;
    },
  };
  if (stored && (!stored.remote || stored.size <= SMALL_REMOTE_FILE)) await file.loadIndex();

  async function* restOfStream(): ReturnType<typeof readChunks> {
    yield movi;
    yield* firstChunks;
  }
  const isWhole = video.length > 0 && header.riffEnd > 0 && statedSizeOf(header) <= (stored?.size ?? 0);
  const interleaved: InterleavedFile<AviPlace> = {
    start: placeOf(header, { position: movi.position, frames: 0, soundTicks: 0, listEnd: endOf(movi) }),
    read: (from, reading) =>
      new AviReader(file, from, reading).samples(
        stored ? readChunks(new ByteCursor(stored, from.position)) : restOfStream(),
      ),
    jump: (kind, time) => jump(file, kind, time),
    findEnd: async () => (isWhole ? timeOf(video, video.length) : undefined),
    announcesSound: () => header.sound !== undefined,
  };
  const tracks = await interleavedTracks(interleaved, source, context);
  const pictures = await openVideo(
    { ...tracks.video, hasDecodingTimes: true, mustScan: !canJump || !isWhole || (isIndexRead && !file.index) },
    context,
  );
  return { container: 'avi', video: pictures, audio: tracks.audio, ...whereFrom(source) };
}

async function jump(file: AviFile, kind: Sample['kind'], time: number): Promise<AviPlace | undefined> {
  const index = await file.loadIndex();
  const chunks = kind === 'video' ? index?.video : index?.sound;
  if (!index || !chunks) return undefined;
  const count = countUpTo(chunks.ticks, time, (ticks) => timeOf(chunks.stream, ticks));
  // A frame of sound may start in the chunk before.
  const entry = kind === 'audio' ? Math.max(0, count - 2) : count > 0 ? chunks.keys.lastIndexOf(true, count - 1) : -1;
  if (entry < 0) return undefined;
  const position = chunks.positions[entry];
  const soundTicks = index.sound?.ticksBefore(position) ?? 0;
  return placeOf(file.header, { position, frames: index.video.ticksBefore(position), soundTicks, listEnd: 0 });
}
