import { equalBytes } from '../base/bytes.js';
import type { BlockTables } from '../blocks/block-tables.js';
import { withShiftedCounts } from '../blocks/shifted-counts.js';
import { StoreServer } from '../demux/appended/store-server.js';
import type { Frame, TimeRange } from '../demux/types.js';
import { MvVideoError } from '../base/errors.js';
import type { Picture, PictureInfo, PictureTrace } from '../picture/picture.js';
import { AppendedFootage } from './appended-footage.js';
import { FileFootage } from './file-footage.js';
import { isOfSize, momentAfter, notRecorded } from './footage.js';
import type { Footage, Found, Moment } from './footage.js';
import { PictureReader } from './picture-reader.js';
import type { RecordedEvent } from './recorded-events.js';

/** The blocks of one picture. Times are microseconds. */
export interface ParsedPicture extends Frame {
  /** Its time on the element's clock. */
  mediaTime: number;
  info: PictureInfo;
  blocks: BlockTables;
  /** Of the whole video, as far as that is known. */
  frameCount: number;
}

export interface TracedPicture extends ParsedPicture {
  /** Cropped planes, end to end. */
  buffer: ArrayBuffer;
  trace: PictureTrace;
}

/** Pictures travel in batches, since a busy page may take only one message a frame. None waits longer than this. */
const BATCH_MS = 80;

const MISSING = 'The data of this picture is not among what mv-video has of the video. Play on, or seek.';
const IN_DOUBT = 'The player has just replaced this part, and the browser may show either version. Play on, or seek.';

/** The worker's side of a `Parser`: answers which blocks a `<video>` shows at a moment. It needs no DOM. */
export class ParserSession {
  readonly #sendPort: (port: MessagePort) => void;
  readonly #appended = new AppendedFootage();
  readonly #ahead = new PictureReader({ isTracing: false });
  readonly #still = new PictureReader({ isTracing: false });
  readonly #tracing = new PictureReader({ isTracing: true });
  /** Resolves once all events so far have been replayed. */
  #footage: Promise<Footage> = Promise.resolve(this.#appended);
  #server: StoreServer | undefined;

  constructor(sendPort: (port: MessagePort) => void) {
    this.#sendPort = sendPort;
  }

  /** Without this call, the pictures are those that `record` brings. */
  async openFile(source: string | Blob, credentials: RequestCredentials): Promise<void> {
    await (this.#footage = FileFootage.open(source, credentials));
  }

  /** Resolves to the spans whose pictures have been removed or replaced. */
  record(event: RecordedEvent): Promise<TimeRange[]> {
    const replayed = this.#footage.then(() => this.#appended.replay(event));
    this.#footage = replayed.then(() => this.#appended);
    return replayed;
  }

  /** For playing: up to `count` pictures from a moment on. Their order counts may depend on where parsing began. */
  async parseAhead(moment: Moment, count: number): Promise<ParsedPicture[]> {
    const parse = (it: Moment): Promise<ParsedPicture> => this.#read(this.#ahead, it, () => ({}));
    const deadline = performance.now() + BATCH_MS;
    const pictures = [await parse(moment)];
    while (pictures.length < count && performance.now() < deadline) {
      const next = await parse(momentAfter(pictures[pictures.length - 1], moment)).catch(() => undefined);
      if (!next) break;
      pictures.push(next);
    }
    return pictures;
  }

  /** Cancels the call of `parseAhead` that is at work. */
  stopAhead(): void {
    this.#ahead.stop();
  }

  async parse(moment: Moment): Promise<ParsedPicture> {
    return this.#withTrueCounts(await this.#read(this.#still, moment, () => ({})));
  }

  /** Decodes in full, and records how each block was derived. */
  async trace(moment: Moment): Promise<TracedPicture> {
    const samplesOf = (picture: Picture): Pick<TracedPicture, 'buffer' | 'trace'> => {
      if (!picture.trace) throw new MvVideoError('unsupported-codec', 'mv-video does not explain this codec.');
      const buffer = new ArrayBuffer(picture.allocationSize());
      picture.copyTo(buffer);
      return { buffer, trace: picture.trace };
    };
    return this.#withTrueCounts(await this.#read(this.#tracing, moment, samplesOf));
  }

  /** The middle of the picture with a display index, on the element's clock. */
  async timeOf(index: number): Promise<number> {
    return (await this.#footage).timeOf(index);
  }

  /** Sends a port through which another thread can read what was recorded. It replaces the one before. */
  async share(): Promise<void> {
    await this.#footage;
    this.#server?.close();
    this.#server = new StoreServer(this.#appended.store);
    this.#sendPort(this.#server.port);
  }

  async #read<More>(
    reader: PictureReader,
    moment: Moment,
    more: (picture: Picture) => More,
  ): Promise<ParsedPicture & More> {
    const footage = await this.#footage;
    const found = await this.#choose(await footage.find(moment), moment);
    const { reel, ...frame } = found;
    const parsed = await reader.read(found, (picture) => {
      if (!picture.blocks) throw new MvVideoError('unsupported-codec', 'mv-video has no block data for this codec.');
      const { tables } = picture.blocks;
      const references = tables.references?.map((reference) => ({
        ...reference,
        index: reference.timestamp < 0 ? -1 : reel.indexAt(reference.timestamp),
      }));
      const blocks = { ...tables, index: frame.index, references };
      return { ...frame, info: picture.info, blocks, frameCount: footage.frameCount, ...more(picture) };
    });
    const { visibleRect, pixelAspectRatio } = parsed.info.format;
    if (moment.isLoose || isOfSize(moment, visibleRect, pixelAspectRatio)) return parsed;
    throw notRecorded(MISSING);
  }

  async #choose(candidates: Found[], { luma }: Moment): Promise<Found> {
    if (candidates.length === 0) throw notRecorded(MISSING);
    if (candidates.length === 1) return candidates[0];
    const isShown = ({ planes: [{ data }] }: Picture): boolean =>
      luma !== undefined && equalBytes(new Uint8Array(data.buffer, data.byteOffset, data.byteLength), luma);
    const matches: Found[] = [];
    for (const found of luma ? candidates : []) if (await this.#tracing.read(found, isShown)) matches.push(found);
    if (matches.length === 1) return matches[0];
    throw notRecorded(IN_DOUBT);
  }

  async #withTrueCounts<Parsed extends ParsedPicture>(picture: Parsed): Promise<Parsed> {
    const { info, blocks, timestamp } = picture;
    const poc = info.countedFrom === undefined ? undefined : await (await this.#footage).countOf(timestamp);
    return poc === undefined ? picture : { ...picture, blocks: withShiftedCounts(blocks, poc - blocks.poc) };
  }
}
