// An MP4 whose `moov` box lists all of its samples.

import { MvVideoError } from '../../base/errors.js';
import { counted } from '../../base/wording.js';
import type { SampleTrack } from '../container.js';
import type { VideoSample } from '../../codecs/samples.js';
import { lostToDamage, truncatedFile } from '../../codecs/errors.js';
import { countUpTo } from '../frame-index.js';
import type { ByteSource } from '../sources/byte-source.js';
import { FileWindow } from '../sources/byte-window.js';
import { MAX_REORDERING } from '../../codecs/samples.js';
import type { AudioPacket, ReaderContext, TimeTable } from '../streams.js';
import { topLevelBoxes } from './boxes.js';
import { isPlayable, sampleCountOf } from './movie.js';
import type { SoundTrack, VideoTrack } from './movie.js';
import { readSoundTable, readVideoTable } from './sample-table.js';
import type { SampleTable, TableLimits } from './sample-table.js';
import { dataOf, describeSound, describeVideo } from './samples.js';

/** More than a day and a half at 60 pictures a second. */
const MAX_SAMPLES = 2 ** 23;
/** How far from its place in display order a picture is looked for. */
const REACH = 4 * MAX_REORDERING;

interface TableSample extends VideoSample {
  index: number;
}

export class PlainFile implements SampleTrack<TableSample> {
  readonly times: TimeTable | undefined;
  readonly #source: ByteSource;
  readonly #video: VideoTrack;
  readonly #sound: SoundTrack | undefined;
  readonly #table: SampleTable;
  readonly #limits: TableLimits;
  readonly #context: ReaderContext;
  #soundTable: SampleTable | undefined;

  constructor(source: ByteSource, video: VideoTrack, sound: SoundTrack | undefined, context: ReaderContext) {
    this.#source = source;
    this.#video = video;
    this.#sound = sound;
    this.#context = context;
    this.#limits = { fileSize: source.size, samples: MAX_SAMPLES };
    const table = (this.#table = readVideoTable(video, this.#limits));
    const count = table.length;
    if (count + table.cut === 0) throw lostToDamage('its index (the moov box) leads to no picture');
    if (table.lost > 0) context.warn(lostToDamage(`its index does not lead to ${counted(table.lost, 'picture')}`));
    if (table.lacksTimes) context.warn(lostToDamage('its index lacks the times of some pictures'));
    const times = { timestamps: table.timestamps.subarray(0, count), durations: table.durations.subarray(0, count) };
    this.times = video.entries.every(isPlayable) ? times : undefined;
  }

  async *samples(first?: TableSample, timesOnly = false): AsyncGenerator<TableSample, void> {
    const bytes = new FileWindow(this.#source);
    for (let index = first?.index ?? 0; index < this.#table.length; index++) {
      const listed = this.#table.at(index);
      const sample = describeVideo(this.#video, listed);
      yield Object.assign(sample, { data: (!timesOnly && (await dataOf(bytes, listed))) || sample.data, index });
    }
    if (this.#table.cut > 0) {
      throw truncatedFile(
        `it holds ${this.#table.length} of the ${sampleCountOf(this.#video.sampleTable)} pictures that it lists`,
      );
    }
    if ((await isMediaBoxCut(bytes)) && this.#readSoundTable()?.cut)
      throw truncatedFile('it ends inside its media data');
    // On a server, looking would take a request for each box.
    if (!timesOnly && !this.#source.remote && (await hasJoinedFile(bytes))) {
      const message = 'Another MP4 file is joined to the end of this one, and is not played. Join them with a muxer.';
      this.#context.warn(new MvVideoError('skipped-pictures', message));
    }
  }

  async keyUpTo(time: number): Promise<TableSample | undefined> {
    const table = this.#table;
    const times = table.timestamps;
    // Times are nearly in order, so a search by halves ends near the picture.
    const near = countUpTo(times.subarray(0, this.#table.length), time, (timestamp) => timestamp);
    let index = -1;
    for (
      let at = Math.min(this.#table.length - 1, near + REACH);
      at >= (index < 0 ? 0 : Math.max(0, index - REACH));
      at--
    ) {
      if (table.isKey(at) && times[at] <= time && (index < 0 || times[at] > times[index])) index = at;
    }
    return index < 0 ? undefined : { ...describeVideo(this.#video, table.at(index)), index };
  }

  async *sound(from: number): AsyncGenerator<AudioPacket, void> {
    const table = this.#readSoundTable();
    if (!table || !this.#sound) return;
    const bytes = new FileWindow(this.#source);
    const first = countUpTo(table.timestamps.subarray(0, table.length), from, (time) => time) - 1;
    for (let index = Math.max(0, first); index < table.length; index++) {
      const listed = table.at(index);
      const data = await dataOf(bytes, listed);
      if (data) yield { ...describeSound(this.#sound, listed), data };
    }
  }

  #readSoundTable(): SampleTable | undefined {
    return (this.#soundTable ??= this.#sound && readSoundTable(this.#sound, this.#limits));
  }
}

async function hasJoinedFile(bytes: FileWindow): Promise<boolean> {
  let hasMovie = false;
  for await (const { type } of topLevelBoxes(bytes, 0)) {
    if (type === 'ftyp' && hasMovie) return true;
    hasMovie ||= type === 'moov';
  }
  return false;
}

/** Looks no further than the first `mdat` box, or a server without ranges would have to send the whole file. */
async function isMediaBoxCut(bytes: FileWindow): Promise<boolean> {
  for await (const { type, end } of topLevelBoxes(bytes, 0)) if (type === 'mdat') return end > bytes.size;
  return false;
}
