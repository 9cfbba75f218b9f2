// Notes all that a decoder tells of a stream, samples and trace aside, to compare parsing alone with decoding in full.
import { createHash } from 'node:crypto';
import { MvVideoDecoder } from '../../src/entries/codec.js';
import { decodeAll } from './decoding.js';
import type { MvVideoDecoderConfig, MvVideoError, Picture, VideoChunk } from '../../src/entries/codec.js';

export interface Report<Failure = MvVideoError> {
  /** For each picture, texts and hashes by the name of what they cover. */
  pictures: Record<string, string>[];
  warnings: string[];
  error?: Failure;
}

/** One decoder for many streams. It is replaced only after an error. */
export class ReportingDecoder {
  #decoder: MvVideoDecoder | undefined;
  #report: Report = { pictures: [], warnings: [] };
  #look: ((picture: Picture) => void) | undefined;

  /** `look` gets each picture while it is open. */
  async decode(
    chunks: VideoChunk[],
    config: Partial<MvVideoDecoderConfig>,
    look?: (picture: Picture) => void,
  ): Promise<Report> {
    const report: Report = (this.#report = { pictures: [], warnings: [] });
    this.#look = look;
    if (this.#decoder?.state !== 'configured') this.#decoder = this.#open();
    await decodeAll(this.#decoder, chunks, config).catch((error: MvVideoError) => (report.error ??= error));
    return report;
  }

  close(): void {
    if (this.#decoder?.state === 'configured') this.#decoder.close();
  }

  #open(): MvVideoDecoder {
    return new MvVideoDecoder({
      output: (picture) => {
        this.#report.pictures.push(digestsOf(picture));
        this.#look?.(picture);
        picture.close();
      },
      error: (error) => (this.#report.error = error),
      warning: ({ message }) => this.#report.warnings.push(message),
    });
  }
}

export function digestsOf({ info, blocks }: Picture): Record<string, string> {
  const facts = { info: { ...info, decodeTime: 0 }, ...blocks?.tables };
  return Object.fromEntries(
    Object.entries(facts).map(([name, value]) => [
      name,
      ArrayBuffer.isView(value) ? createHash('sha1').update(value).digest('hex') : JSON.stringify(value),
    ]),
  );
}

/** The first thing of `full` that `parsed` does not have alike. */
export function differenceBetween(full: Report<{ message: string }>, parsed: typeof full): string | undefined {
  if (full.error?.message !== parsed.error?.message)
    return `the error is ${parsed.error?.message}, not ${full.error?.message}`;
  for (const [index, digests] of full.pictures.slice(0, parsed.pictures.length).entries()) {
    const wrong = Object.keys(digests).filter((name) => digests[name] !== parsed.pictures[index][name]);
    if (wrong.length > 0) return `picture ${index} has other ${wrong.join(', ')}`;
  }
  // How much comes out before an error depends on the threads' timing, as does the order of warnings.
  if (full.error) return undefined;
  const counts = [full, parsed].map(({ pictures }) => pictures.length);
  if (counts[0] !== counts[1]) return `there are ${counts[1]} pictures, not ${counts[0]}`;
  const warnings = [full, parsed].map((report) => JSON.stringify(report.warnings.toSorted()));
  return warnings[0] === warnings[1] ? undefined : `the warnings are ${warnings[1]}, not ${warnings[0]}`;
}
