import { createWriteStream, openSync } from 'node:fs';
import type { Picture } from '../picture/picture.js';
import { findFrameRate } from '../demux/frame-rate.js';
import type { Media } from '../demux/types.js';
import { Output, standardOutput } from './output.js';
import { UsageError } from './report.js';
import { statOf } from './staged-file.js';
import { Y4mFraming } from './y4m.js';

/** The destination of `decode`. A file is not touched before there is a picture to put in it. */
export class PictureFile {
  readonly #path: string;
  #output: Output | undefined;
  #y4m: Y4mFraming | undefined;
  /** One buffer is written while the next picture is copied to the other. */
  readonly #buffers = [new Uint8Array(0), new Uint8Array(0)];
  #writing: Promise<unknown> = Promise.resolve();

  constructor(path: string) {
    this.#path = path;
    const existing = statOf(path);
    if (path === '-') {
      if (process.stdout.isTTY) throw new UsageError('Raw samples are not for a terminal; redirect the output.');
    } else if (existing?.isDirectory()) {
      throw new UsageError(`The output ${path} is a folder.`);
    } else if (!/\.(?:yuv|y4m)$/i.test(path) && !path.startsWith('/dev/') && (!existing || existing.isFile())) {
      throw new UsageError(`The output is -, a .yuv file or a .y4m file, not "${path}".`);
    }
  }

  async write(picture: Picture, media: Media): Promise<void> {
    const size = picture.allocationSize();
    this.#buffers.reverse();
    if (this.#buffers[0].length !== size) this.#buffers[0] = new Uint8Array(size);
    const samples = this.#buffers[0];
    picture.copyTo(samples);
    if (/\.y4m$/i.test(this.#path)) {
      const { format, field, firstField } = picture.info;
      this.#y4m ??= new Y4mFraming(format, await findFrameRate(media, picture), media.video.pixelAspectRatio, {
        isField: field !== null,
        firstField,
      });
    }
    const header = this.#y4m?.frame(picture.format, samples);

    await this.#writing;
    const output = (this.#output ??= this.#open());
    this.#writing = Promise.all([header && output.write(header), output.write(samples)]);
    // The failure is thrown by the next call.
    this.#writing.catch(() => {});
  }

  async finish(): Promise<void> {
    await this.#writing;
  }

  #open(): Output {
    if (this.#path === '-') return standardOutput();
    try {
      return new Output(createWriteStream('', { fd: openSync(this.#path, 'w') }), this.#path);
    } catch (cause) {
      throw new Error(`write-failed: ${this.#path} cannot be created (${(cause as Error).message}).`, { cause });
    }
  }
}
