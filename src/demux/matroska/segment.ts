// What comes before the clusters of a file, and its index.

import { MIB } from '../../base/bytes.js';
import { unknownFormat } from '../errors.js';
import { lostToDamage, truncatedFile } from '../../codecs/errors.js';
import { FileWindow } from '../sources/byte-window.js';
import type { ByteWindow } from '../sources/byte-window.js';
import type { ReaderContext } from '../streams.js';
import { CLUSTER_IDS, elementAt, ID, Master, MAX_HEADER_BYTES } from './ebml.js';
import type { ElementHeader } from './ebml.js';
import { readTracks } from './tracks.js';
import type { Tracks } from './tracks.js';

export interface Segment extends Tracks {
  isWebM: boolean;
  /** Of the Segment element. Positions in it count from its body. */
  header: ElementHeader;
  /** Where the last of the elements that describe it starts. Clusters are looked for from there. */
  contentStart: number;
  /** The microseconds of a tick. */
  tick: number;
  statedDuration: number | undefined;
  /** Where the file says that its elements are, by ID. */
  positions: Map<number, number>;
}

const DOC_TYPE = 0x4282;
export const INFO = { scale: 0x2ad7b1, duration: 0x4489 };
const SEEK = { entry: 0x4dbb, id: 0x53ab, position: 0x53ac };
export const CUE = { point: 0xbb, time: 0xb3, positions: 0xb7, track: 0xf7, cluster: 0xf1 };
const MAX_ELEMENT_BYTES = 32 * MIB;
const MAX_LEADING_ELEMENTS = 4096;

/** Reads from the EBML header at `position` until it has the tracks and their clock. */
export async function readSegment(bytes: ByteWindow, position: number, context: ReaderContext): Promise<Segment> {
  const found = new Map<number, Master>();
  const positions = new Map<number, number>();
  let header: ElementHeader | undefined;
  let contentStart = position;
  const take = async (element: ElementHeader): Promise<void> => {
    const master = await readMaster(bytes, element);
    if (master) found.set(element.id, master);
    for (const seek of master?.all(SEEK.entry) ?? []) {
      positions.set(seek.unsigned(SEEK.id) ?? 0, (header?.bodyStart ?? 0) + (seek.unsigned(SEEK.position) ?? 0));
    }
  };
  for (let left = MAX_LEADING_ELEMENTS, element; left > 0 && (element = await elementAt(bytes, position)); left--) {
    if (element.id === ID.cluster || CLUSTER_IDS.includes(element.id) || (header && element.id === ID.ebml)) break;
    // Whatever follows the tracks and their clock is for the reader of clusters to judge.
    if (found.has(ID.info) && found.has(ID.tracks) && element.id !== ID.seekHead) break;
    bytes.release((contentStart = element.start));
    if ([ID.ebml, ID.seekHead, ID.info, ID.tracks].includes(element.id)) await take(element);
    if (element.id === ID.segment) header = element;
    position = element === header ? element.bodyStart : element.end;
  }
  // Editors move what they enlarge to the end, and may list it in a second SeekHead.
  for (const id of bytes instanceof FileWindow ? [ID.seekHead, ID.info, ID.tracks] : []) {
    const element = await elementAt(bytes, positions.get(id) ?? Infinity);
    if (element?.id === id && (id === ID.seekHead ? !hasAll(found, positions) : !found.has(id))) await take(element);
  }

  const docType = found.get(ID.ebml)?.text(DOC_TYPE);
  if (docType && docType !== 'matroska' && docType !== 'webm')
    throw unknownFormat('The file is EBML, but not Matroska');
  const [info, tracks] = [found.get(ID.info), found.get(ID.tracks)];
  if (!header || !tracks) throw await whyNoTracks(bytes, position, positions);
  if (info?.isWhole === false) context.warn(lostToDamage('its header cannot be read whole'));
  const tick = (info?.unsigned(INFO.scale) || 1e6) / 1000;
  const duration = info?.float(INFO.duration) ?? 0;
  const statedDuration = duration > 0 && duration * tick < 2 ** 53 ? Math.round(duration * tick) : undefined;
  const isWebM = docType === 'webm';
  return { ...(await readTracks(tracks, context)), isWebM, header, contentStart, tick, statedDuration, positions };
}

function hasAll(found: Map<number, Master>, positions: Map<number, number>): boolean {
  return [ID.info, ID.tracks, ID.cues].every((id) => found.has(id) || positions.has(id));
}

async function whyNoTracks(bytes: ByteWindow, position: number, positions: Map<number, number>): Promise<Error> {
  const trackPosition = positions.get(ID.tracks) ?? 0;
  const isAtEnd = position === Infinity || (await bytes.peek(position, MAX_HEADER_BYTES)).length < MAX_HEADER_BYTES;
  if (isAtEnd || trackPosition >= (bytes.size ?? Infinity))
    return truncatedFile('it ends before its tracks are described');
  if (trackPosition > position && !(bytes instanceof FileWindow)) {
    return unknownFormat('The file describes its tracks after its video, so it cannot be read as a stream');
  }
  return lostToDamage('the description of its tracks cannot be found');
}

/** Gives nothing if it is too large, or the file ends first. */
async function readMaster(bytes: ByteWindow, { bodyStart, end }: ElementHeader): Promise<Master | undefined> {
  const body = end - bodyStart <= MAX_ELEMENT_BYTES ? await bytes.read(bodyStart, end) : undefined;
  return body?.length === end - bodyStart ? new Master(body) : undefined;
}

/** The clusters that the index names for the video track, each with the time of a key picture in it. */
export async function readCues(bytes: ByteWindow, segment: Segment): Promise<{ time: number; position: number }[]> {
  const element = await elementAt(bytes, segment.positions.get(ID.cues) ?? Infinity);
  const cues = element?.id === ID.cues ? await readMaster(bytes, element) : undefined;
  return (cues?.all(CUE.point) ?? []).flatMap((point) => {
    const place = point.all(CUE.positions).find((it) => it.unsigned(CUE.track) === segment.video.number);
    const [ticks, position] = [point.unsigned(CUE.time), place?.unsigned(CUE.cluster)];
    if (ticks === undefined || position === undefined) return [];
    return { time: Math.round(ticks * segment.tick), position: segment.header.bodyStart + position };
  });
}
