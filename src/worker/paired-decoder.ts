import type { BlockTables } from '../blocks/block-tables.js';
import { transferablesOf } from '../blocks/transfer.js';
import { MAX_REORDERING } from '../codecs/samples.js';
import { MvVideoDecoder } from '../decoder/decoder.js';
import type { VideoChunk, VideoConfig } from '../demux/types.js';
import type { Picture, PictureInfo } from '../picture/picture.js';
import type { ChunkHints, DecoderListener, HeldPicture, PictureDecoder } from './picture-decoder.js';
import { isPacked } from './protocol.js';
import type { DecodedPicture } from './protocol.js';

/** A picture whose blocks have not come out so many chunks after its samples has none. */
const MAX_WAITED_CHUNKS = 2 * MAX_REORDERING;

/**
 * The browser's decoder makes the samples, and ours parses the same chunks beside it for their blocks. Both give their
 * pictures in display order, and the two are paired by timestamp. What ours leaves out is left out, as if it
 * decoded alone.
 */
export class PairedDecoder implements PictureDecoder {
  readonly #browser: PictureDecoder;
  readonly #threads: number | undefined;
  #parser: MvVideoDecoder | undefined;
  #listener!: DecoderListener;
  /** The browser's pictures that wait for their blocks, each with the number of chunks by its arrival. */
  readonly #waiting: { picture: HeldPicture; chunkCount: number }[] = [];
  readonly #parsed: Picture[] = [];
  #chunkCount = 0;

  constructor(browser: PictureDecoder, threads: number | undefined) {
    this.#browser = browser;
    this.#threads = threads;
  }

  /** The parser may need later chunks to let a picture out, while the browser's decoder stalls until that is let go. */
  get queueSize(): number {
    return Math.max(this.#parser?.decodeQueueSize ?? 0, this.#waiting.length > 0 ? 0 : this.#browser.queueSize);
  }

  restart(listener: DecoderListener): void {
    this.#dropPictures();
    this.#listener = listener;
    if (this.#parser?.state === 'closed') this.#parser = undefined;
    this.#parser?.reset();
    this.#browser.restart({
      ...listener,
      output: (picture) => {
        if (listener !== this.#listener || picture.timestamp < 0) return picture.close();
        this.#waiting.push({ picture, chunkCount: this.#chunkCount });
        this.#pair();
      },
    });
  }

  configure(config: VideoConfig): void {
    this.#browser.configure(config);
    this.#parser ??= this.#createParser();
    this.#parser.configure({ ...config, threads: this.#threads, parseOnly: true });
  }

  decode(chunk: VideoChunk, hints: ChunkHints): void {
    this.#chunkCount++;
    this.#browser.decode(chunk, hints);
    this.#parser?.decode(chunk, { skipIfUnreferenced: hints.unseen, shownLater: hints.shownLater });
    this.#pair();
  }

  async flush(): Promise<void> {
    const listener = this.#listener;
    await Promise.all([this.#browser.flush(), this.#parser?.flush()]);
    if (listener === this.#listener) this.#pair({ isAllParsed: true });
  }

  close(): void {
    this.#dropPictures();
    this.#browser.close();
    if (this.#parser?.state !== 'closed') this.#parser?.close();
  }

  #createParser(): MvVideoDecoder {
    const parser = new MvVideoDecoder({
      output: (picture) => {
        picture.close();
        // Damage can make the browser leave out all up to the next key picture.
        if (picture.timestamp >= 0 && this.#parsed.push(picture) > MAX_WAITED_CHUNKS) this.#parsed.shift();
        this.#pair();
      },
      error: (error) => this.#listener.error(error),
      warning: (warning) => this.#listener.warning(warning),
    });
    parser.addEventListener('dequeue', () => this.#listener.dequeue());
    return parser;
  }

  #pair({ isAllParsed = false } = {}): void {
    while (this.#waiting.length > 0) {
      const { picture, chunkCount } = this.#waiting[0];
      while (this.#parsed.length > 0 && this.#parsed[0].info.timestamp < picture.timestamp) this.#parsed.shift();
      const next = this.#parsed.at(0);
      if (!next && !isAllParsed && this.#chunkCount - chunkCount <= MAX_WAITED_CHUNKS) return;
      this.#waiting.shift();
      const parsed = next?.info.timestamp === picture.timestamp ? this.#parsed.shift() : undefined;
      if (parsed?.blocks) this.#listener.output(withBlocks(picture, parsed.info, parsed.blocks.tables));
      else picture.close();
    }
  }

  #dropPictures(): void {
    for (const { picture } of this.#waiting.splice(0)) picture.close();
    this.#parsed.length = 0;
  }
}

function withBlocks(picture: HeldPicture, info: PictureInfo, blocks: BlockTables): HeldPicture {
  const pack: HeldPicture['pack'] = (index) => {
    const { content, transfer } = picture.pack(index);
    const tables = { ...blocks, index };
    return {
      content: { ...content, info: infoOf(content, info), blocks: tables },
      transfer: [...transfer, ...transferablesOf(tables)],
    };
  };
  return { ...picture, pack };
}

/** The samples are laid out as the browser says. It may have cropped them already, and blocks lie in the whole picture. */
function infoOf(content: DecodedPicture['content'], ours: PictureInfo): NonNullable<typeof content.info> {
  const { countedFrom, field, format } = ours;
  if (!isPacked(content)) return { format, field, countedFrom };
  const theirs = content.info.format;
  const { codedWidth, codedHeight } = format;
  const visibleRect = { ...theirs.visibleRect, x: format.visibleRect.x, y: format.visibleRect.y };
  return { ...content.info, countedFrom, format: { ...theirs, codedWidth, codedHeight, visibleRect } };
}
