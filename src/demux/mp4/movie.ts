// The `moov` box: which tracks are played, and how they are coded.

import { asciiAt, MIB } from '../../base/bytes.js';
import { MvVideoError } from '../../base/errors.js';
import { lostToDamage, truncatedFile } from '../../codecs/errors.js';
import type { ByteWindow } from '../sources/byte-window.js';
import { unknownFormat } from '../errors.js';
import { microseconds } from '../streams.js';
import type { ReaderContext } from '../streams.js';
import { findBox, findBoxes, isFilledWithBoxes, optional } from './boxes.js';
import type { BoxHeader } from './boxes.js';
import { readSoundEntry } from './sound-entry.js';
import type { SoundEntry } from './sound-entry.js';
import { IDENTITY, readMatrix, readPlacement, readTrack } from './track.js';
import type { MovieHeader, Placement, Track } from './track.js';
import { readVideoEntry } from './video-entry.js';
import type { VideoEntry } from './video-entry.js';

export type VideoTrack = Track<VideoEntry> & Placement;
export type SoundTrack = Track<SoundEntry>;

/** What the samples of a fragment have unless they say otherwise. `entry` counts from 1. */
export interface SampleDefaults {
  entry: number;
  duration: number;
  size: number;
  flags: number;
}

export interface Movie {
  video: VideoTrack | undefined;
  sound: SoundTrack | undefined;
  isFragmented: boolean;
  /** Whether any track has samples outside fragments. */
  listsSamples: boolean;
  /** Whether its boxes fill the `moov` box. */
  isWhole: boolean;
  trackIds: Set<number | undefined>;
  /** By track ID. */
  defaults: Map<number, SampleDefaults>;
  /** Of a fragmented file, if its header states one. */
  statedDuration: number | undefined;
}

type MovieContext = Pick<ReaderContext, 'warn' | 'isForPlayback'>;

const MAX_MOVIE_BYTES = 256 * MIB;

export async function readMovie(bytes: ByteWindow, box: BoxHeader, context: ReaderContext): Promise<Movie> {
  return parseMovie(await readBody(bytes, box), context);
}

/** `moov` is the body of the box. */
export function parseMovie(moov: Uint8Array, context: MovieContext): Movie {
  const mvhd = findBox(moov, 'mvhd');
  const mvex = findBox(moov, 'mvex');
  const header: MovieHeader = {
    timescale: optional(mvhd, (fields) => fields.afterDates().u32()) ?? 0,
    matrix: optional(mvhd, (fields) => readMatrix(fields.skip(fields.version === 0 ? 32 : 44))) ?? IDENTITY,
    isFragmented: mvex !== undefined,
  };
  const traks = findBoxes(moov, 'trak');
  const videos = traks.filter((trak) => handlerOf(trak) === 'vide').map((trak) => readVideoTrack(trak, header));
  // A thumbnail in some other codec may come before the video.
  const playable = videos.filter((track) => track?.entries.some(isPlayable));
  const video =
    playable.find((track) => mvex ?? sampleCountOf(track?.sampleTable)) ?? playable[0] ?? videos.find(Boolean);
  if (traks.length === 0 || traks.some((trak) => !handlerOf(trak)) || videos.includes(undefined)) {
    if (!video) throw lostToDamage('its index (the moov box) cannot be read');
    context.warn(lostToDamage('one of its tracks cannot be read'));
  }
  const duration = optional(findBox(mvex, 'mehd'), (mehd) => mehd.time());
  return {
    video,
    sound: chooseSound(
      traks.filter((trak) => handlerOf(trak) === 'soun'),
      header,
      context,
    ),
    isFragmented: header.isFragmented,
    listsSamples: traks.some((trak) => sampleCountOf(findBox(trak, 'mdia', 'minf', 'stbl')) > 0),
    isWhole: isFilledWithBoxes(moov),
    trackIds: new Set(traks.map((trak) => optional(findBox(trak, 'tkhd'), (tkhd) => tkhd.afterDates().u32()))),
    defaults: new Map(findBoxes(mvex, 'trex').flatMap(readDefaults)),
    statedDuration: duration && header.timescale ? microseconds(duration / header.timescale) : undefined,
  };
}

export function sampleCountOf(sampleTable: Uint8Array | undefined): number {
  return optional(findBox(sampleTable, 'stsz') ?? findBox(sampleTable, 'stz2'), (sizes) => sizes.skip(4).u32()) ?? 0;
}

export function isPlayable(entry: VideoEntry): boolean {
  return !(entry instanceof MvVideoError);
}

async function readBody(bytes: ByteWindow, { bodyStart, end }: BoxHeader): Promise<Uint8Array> {
  const limit = bodyStart + MAX_MOVIE_BYTES;
  if (end > limit && (await bytes.peek(limit, 1)).length > 0) {
    const message = `The file's moov box exceeds ${MAX_MOVIE_BYTES / MIB} MiB. Cut the video into shorter files.`;
    throw new MvVideoError('limit-exceeded', message);
  }
  const body = await bytes.read(bodyStart, Math.min(end, limit));
  if (end < Infinity && body.length < end - bodyStart) throw truncatedFile('it ends inside its index (the moov box)');
  if (findBox(body, 'cmov')) {
    const message = "The file's index is compressed, as early QuickTime did it. Copy the video into a new MP4 file.";
    throw new MvVideoError('unknown-format', message);
  }
  return body;
}

function handlerOf(trak: Uint8Array): string | undefined {
  const hdlr = findBox(trak, 'mdia', 'hdlr');
  return hdlr && asciiAt(hdlr, 8, 4);
}

function readVideoTrack(trak: Uint8Array, header: MovieHeader): VideoTrack | undefined {
  const placement = readPlacement(trak, header);
  const track = readTrack(trak, header, (entry) => readVideoEntry(entry, placement.stretch));
  const isListed = header.isFragmented || (findBox(track?.sampleTable, 'stsz') ?? findBox(track?.sampleTable, 'stz2'));
  return track && isListed ? { ...track, ...placement } : undefined;
}

function chooseSound(traks: Uint8Array[], header: MovieHeader, context: MovieContext): SoundTrack | undefined {
  const tracks = traks.flatMap(
    (trak) =>
      readTrack(trak, header, (entry, timescale, version) => readSoundEntry(entry, timescale, version === 0)) ?? [],
  );
  const clear = tracks.filter(({ entries }) => entries.every(({ coding }) => coding.codec !== 'enca'));
  if (context.isForPlayback && clear.length === 0 && traks.length > 0) {
    context.warn(
      tracks.length > 0
        ? new MvVideoError('unsupported-codec', 'The sound is encrypted for DRM, so the video plays without it.')
        : lostToDamage('its sound cannot be read'),
    );
  }
  const known = clear.filter(({ entries }) => entries[0].coding.config);
  return known.find(({ isEnabled }) => isEnabled) ?? known[0] ?? clear[0];
}

function readDefaults(body: Uint8Array): [number, SampleDefaults][] {
  const fields = optional(body, (trex) => Array.from({ length: 5 }, () => trex.u32()));
  if (!fields) return [];
  const [id, entry, duration, size, flags] = fields;
  return [[id, { entry, duration, size, flags }]];
}

export function segmentAlone(): MvVideoError {
  return unknownFormat('The file is a media segment without its initialization segment; open the playlist');
}
