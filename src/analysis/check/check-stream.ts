import { isDamage, MvVideoError } from '../../base/errors.js';
import { codecNamed } from '../../codecs/registry.js';
import { decodeTrack } from '../../decoder/read-pictures.js';
import { openForDecoding } from '../../demux/open-media.js';
import { capabilitiesOf } from '../../demux/capabilities.js';
import type { MediaInput, OpenOptions, VideoChunk } from '../../demux/types.js';
import type { PictureFormat } from '../../picture/picture-format.js';
import type { PictureInfo } from '../../picture/picture.js';
import { containerFaults } from './container-rules.js';
import { findingsOf } from './findings.js';
import type { Fault, Finding } from './findings.js';
import { applyRules } from './rules.js';
import type { StreamLimits } from './rules.js';
import { shownOf, Survey } from './survey.js';

/** How `checkStream` reads a source, and the limits that it holds it to. */
export interface CheckOptions extends Omit<OpenOptions, 'progress'>, StreamLimits {
  /** How many threads decode. */
  threads?: number;
}

/** The result of `checkStream`. */
export interface CheckReport {
  /** By picture. None means that the stream has passed. */
  findings: Finding[];
  /** How many pictures were looked at. */
  pictures: number;
  /** What could not be checked, and why. */
  notes: string[];
}

/** Decodes a whole video, and holds it to its level, its own HRD, its container and your limits. Rejects if it cannot be read at all. */
export async function checkStream(source: MediaInput, options: CheckOptions = {}): Promise<CheckReport> {
  const decoded = new Decoded();
  const warning = (fault: MvVideoError): void =>
    isDamage(fault) ? decoded.noteDamage(fault) : options.warning?.(fault);
  const media = await openForDecoding(source, { ...options, warning });
  const survey = new Survey();
  const { video } = media;
  const canDecode = codecNamed(video.codec).decoder !== undefined;
  try {
    if (!capabilitiesOf(media).willEnd)
      throw new MvVideoError('limit-exceeded', 'A live playlist has no end to check up to. Record a part of it.');
    const { threads, signal } = options;
    if (!canDecode) for await (const chunk of video.chunks({ signal })) await survey.add(chunk);
    else {
      // One reading serves both, so that a pipe can be checked too.
      const fed = (chunk: VideoChunk): Promise<void> => survey.add(chunk);
      for await (const picture of decodeTrack(video, { verify: true, threads, signal, warning }, fed)) {
        decoded.add(picture.info);
        picture.close();
      }
    }
  } catch (error) {
    if (!(error instanceof MvVideoError && isDamage(error))) throw error;
    decoded.noteDamage(error);
  } finally {
    media.close();
  }

  const pictures = survey.pictures();
  const findings = [
    ...applyRules(pictures, options, !video.isRateAssumed),
    ...findingsOf('container', containerFaults(media, survey, pictures, decoded.format)),
    ...decoded.findings(),
  ];
  const sequences = pictures.flatMap(({ units }) => units.map(({ sequence }) => sequence));
  const hasHrd = sequences.some(({ buffers }) => buffers.length > 0);
  const notes = [
    !canDecode && `${codecNamed(video.codec).title} is not decoded, so damage is not found.`,
    !sequences.some(({ level }) => level) && 'The stream names no level with known limits.',
    video.isRateAssumed &&
      'The stream states no picture rate, so its level is checked only for sizes. Give the rate to check the rest.',
    hasHrd &&
      !pictures.some(({ units }) => units.some(({ removal }) => removal?.period)) &&
      'The stream has an HRD, but no buffering period to start it from.',
  ];
  return {
    findings: findings.toSorted((a, b) => a.picture - b.picture),
    pictures: shownOf(pictures).length,
    notes: notes.filter((note) => typeof note === 'string'),
  };
}

/** What only decoding shows. */
class Decoded {
  format: PictureFormat | undefined;
  readonly #concealed: Fault[] = [];
  readonly #mismatches: Fault[] = [];
  readonly #outOfOrder: Fault[] = [];
  /** Warnings come ahead of their pictures, so their places are rough. */
  readonly #warnings: Fault[] = [];
  #count = 0;
  #timestamp = -Infinity;

  add({ format, damaged, hash, timestamp }: PictureInfo): void {
    const picture = this.#count++;
    this.format ??= format;
    if (damaged)
      this.#concealed.push({
        picture,
        message: 'The picture is damaged, or refers to one that is damaged or missing.',
      });
    else if (hash === 'mismatch')
      this.#mismatches.push({ picture, message: 'The decoded picture does not have the hash that the stream states.' });
    if (timestamp < this.#timestamp) {
      const [own, before] = [timestamp, this.#timestamp].map((time) => (time / 1e6).toFixed(3));
      this.#outOfOrder.push({
        picture,
        message: `The picture has the time ${own} s, and the stream shows it after one at ${before} s.`,
      });
    }
    this.#timestamp = timestamp;
  }

  noteDamage({ message, code }: MvVideoError): void {
    this.#warnings.push({ picture: this.#count, message, kind: code });
  }

  findings(): Finding[] {
    const last = Math.max(0, this.#count - 1);
    const warnings = this.#warnings.map((fault) => ({ ...fault, picture: Math.min(fault.picture, last) }));
    // A concealed picture is the exact place of what the decoder warned of.
    const unexplained =
      this.#concealed.length > 0 ? warnings.filter(({ kind }) => kind === 'truncated-file') : warnings;
    return [
      ...findingsOf('damage', [...this.#concealed, ...unexplained]),
      ...findingsOf('hash', this.#mismatches),
      ...findingsOf('timestamps', this.#outOfOrder),
    ];
  }
}
