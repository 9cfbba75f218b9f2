import { nextTask } from '../base/tasks.js';
import type { LaterShowings } from '../decoder/later-showings.js';
import type { VideoChunk, VideoConfig, VideoTrack } from '../demux/types.js';
import { MvVideoError } from '../base/errors.js';
import { ChunkQueue } from './chunk-queue.js';
import type { QueuedChunk } from './chunk-queue.js';
import type { DecoderSupply, HeldPicture, PictureDecoder } from './picture-decoder.js';
import { blocksOf, isNetworkFault, toPosted } from './protocol.js';
import type { Coding } from './protocol.js';
import type { RunContext } from './run-context.js';

const MAX_DECODER_QUEUE = 2;
/** A wait this long is the network's doing. */
const SLOW_SOURCE_MS = 150;
/** No picture waits longer for a chunk that only tells when its references are shown. */
const SHOWING_PATIENCE_MS = 500;

type CodedPicture = HeldPicture & { coding: Coding };

/** Decodes a track from one picture on, as fast as the player takes the pictures. */
export class PictureRun {
  readonly #showings: LaterShowings | undefined;
  readonly #track: VideoTrack;
  readonly #run: RunContext;
  readonly #decoders: DecoderSupply;
  /** The decoder at work, and the codec string that it was picked for. */
  #current: { decoder: PictureDecoder; codec: string } | undefined;
  #from: number;
  /** Decoded, and waiting for room in the player's queue. */
  readonly #ready: CodedPicture[] = [];
  /** The latest picture before `from`, which stands in if the stream breaks off before that. */
  #standIn: CodedPicture | undefined;
  #reachedStart = false;
  #latestTimestamp: number | undefined;
  /** A picture's own duration may span the gap behind it. */
  #shortestDuration = Infinity;
  #queuedInPlayer = 0;
  #failure: unknown;
  /** When the network failed, if it has. */
  #cutOffAt: number | undefined;

  /** With `showings`, block data names the references that are shown later. */
  constructor(track: VideoTrack, from: number, decoders: DecoderSupply, run: RunContext, showings?: LaterShowings) {
    this.#showings = showings;
    this.#track = track;
    this.#from = from;
    this.#decoders = decoders;
    this.#run = run;
  }

  /** Resolves once the last picture is posted; rejects if the run is cancelled. */
  async decodeAll(wantsBlocks: () => boolean, tracesFirst: boolean): Promise<void> {
    try {
      do {
        await this.#feed(wantsBlocks, tracesFirst).catch((error: unknown) => this.#fail(error));
        this.#run.signal.throwIfAborted();
      } while (this.#changeDecoder());
      if (!this.#reachedStart) this.#useStandIn();
      await this.#run.until(() => this.#ready.length === 0);
      this.#run.end(this.#failure, this.#cutOffAt);
    } finally {
      for (const picture of this.#ready.splice(0)) picture.close();
      this.#standIn?.close();
    }
  }

  /** The player has made room for a picture. */
  taken(): void {
    this.#queuedInPlayer--;
    this.#post();
  }

  async #feed(wantsBlocks: () => boolean, tracesFirst: boolean): Promise<void> {
    const source = this.#track.chunks({ from: this.#from, signal: this.#run.signal });
    const chunks = new ChunkQueue(this.#showings?.readAhead(source, SHOWING_PATIENCE_MS) ?? source, this.#run);
    const hasRoom = (): boolean =>
      this.#ready.length === 0 && (this.#current?.decoder.queueSize ?? 0) < MAX_DECODER_QUEUE;
    for (;;) {
      await this.#run.until(() => this.#failure !== undefined || hasRoom());
      if (this.#failure) return;
      const chunk = await this.#nextOf(chunks);
      this.#run.signal.throwIfAborted();
      if (!chunk) break;
      if (chunk.duration > 0) this.#shortestDuration = Math.min(this.#shortestDuration, chunk.duration);
      if (chunk.config) await this.#configure(chunk.config);
      else if (chunk.followsJump) await this.#current?.decoder.flush();
      if (this.#failure) return;
      this.#run.signal.throwIfAborted();
      this.#current?.decoder.decode(chunk, {
        unseen: this.#isUnseen(chunk),
        blocks: chunk.timestamp >= this.#from && wantsBlocks(),
        trace: tracesFirst && chunk.timestamp === this.#from,
        forLater: { blocks: wantsBlocks(), trace: tracesFirst && chunk.timestamp < this.#from },
        shownLater: this.#showings?.of(chunk),
      });
      // A seek, and the worker's other players, get their turn between any two pictures.
      await nextTask();
    }
    this.#failure ??= chunks.failure;
    if (chunks.failure && isNetworkFault(toPosted(chunks.failure))) this.#cutOffAt = chunks.failedAt;
    await this.#current?.decoder.flush();
  }

  /** Another codec may take another decoder, so the pictures of the one before come out first. */
  async #configure(config: VideoConfig): Promise<void> {
    if (this.#current?.codec !== config.codec) {
      await this.#current?.decoder.flush();
      if (this.#failure) return;
      const { decoder, coding } = await this.#decoders.pick(config);
      this.#run.signal.throwIfAborted();
      decoder.restart({
        output: (picture) => this.#receive({ ...picture, coding }),
        dequeue: () => this.#run.notify(),
        warning: this.#run.warn,
        error: (error) => this.#fail(error),
      });
      this.#current = { decoder, codec: config.codec };
    }
    this.#current.decoder.configure(config);
  }

  #changeDecoder(): boolean {
    if (this.#failure === undefined || !this.#decoders.fallBack(this.#failure)) return false;
    this.#current = undefined;
    this.#failure = undefined;
    if (this.#latestTimestamp !== undefined) this.#from = this.#latestTimestamp + 1;
    this.#reachedStart = false;
    return true;
  }

  async #nextOf(chunks: ChunkQueue): Promise<QueuedChunk | undefined> {
    if (!chunks.starved) return chunks.next();
    this.#run.report({ type: 'starved', starved: true });
    const waitingSince = Date.now();
    const chunk = await chunks.next();
    // One longer pause is better than a stutter at every picture. A live source has a cushion of its own.
    const isSlow = this.#reachedStart && Date.now() - waitingSince > SLOW_SOURCE_MS;
    if (isSlow && this.#track.duration < Infinity) await chunks.filled();
    this.#run.report({ type: 'starved', starved: false });
    return chunk;
  }

  #isUnseen({ timestamp, duration }: VideoChunk): boolean {
    const isLast = timestamp + duration >= this.#track.duration;
    return timestamp < this.#from || (!isLast && this.#run.lateness(timestamp) > 0);
  }

  #receive(picture: CodedPicture): void {
    if (picture.timestamp < 0 || this.#run.signal.aborted || this.#followsGap(picture)) return picture.close();
    this.#standIn?.close();
    this.#standIn = undefined;
    if (picture.timestamp < this.#from && !this.#reachedStart) this.#standIn = picture;
    else this.#enqueue(picture);
  }

  /** Pictures arrive out of order. Those that the network still owes must not be passed over. */
  #followsGap({ timestamp }: HeldPicture): boolean {
    if (this.#cutOffAt === undefined) return false;
    const due = this.#latestTimestamp === undefined ? this.#from : this.#latestTimestamp + this.#shortestDuration;
    return timestamp - due > this.#shortestDuration / 2;
  }

  #useStandIn(): void {
    if (this.#standIn && !this.#failure) {
      this.#enqueue(this.#standIn);
      this.#standIn = undefined;
    } else {
      this.#fail(new MvVideoError('damaged-stream', 'No picture could be decoded. Check that the file is intact.'));
    }
  }

  #enqueue(picture: CodedPicture): void {
    this.#reachedStart = true;
    this.#latestTimestamp = picture.timestamp;
    this.#ready.push(picture);
    this.#post();
  }

  #post(): void {
    while (this.#ready.length > 0 && this.#queuedInPlayer < this.#ready[0].queueLimit) {
      const [held] = this.#ready.splice(0, 1);
      const { timestamp, duration, coding } = held;
      const index = this.#track.frameIndexAt(timestamp);
      const { content, transfer } = held.pack(index);
      this.#queuedInPlayer++;
      const picture = { index, timestamp, duration: duration ?? 0, coding, content };
      for (const reference of blocksOf(picture)?.references ?? []) {
        reference.index = reference.timestamp < 0 ? -1 : this.#track.frameIndexAt(reference.timestamp);
      }
      this.#run.report({ type: 'picture', picture }, transfer);
    }
    this.#run.notify();
  }

  #fail(error: unknown): void {
    this.#failure ??= error;
    this.#run.notify();
  }
}
