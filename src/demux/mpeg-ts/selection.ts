import { truncatedFile, noVideoTrack, unsupportedCodec } from '../errors.js';
import type { MvVideoError } from '../../errors.js';
import { StreamType } from './tables.js';
import type { DeclaredStream } from './tables.js';

/** What the start of a transport stream holds. */
export interface Survey {
  /** By the PID of each program's map. */
  programs: Map<number, DeclaredStream[]>;
  /** The PIDs on which a packet with a time has come. */
  begun: Set<number>;
}

/** The streams to read. mediabunny would wait for ever for one that is declared but never comes. */
export interface Selection {
  mapPid: number;
  videoPid: number;
  otherPids: number[];
  /** Whether sound is declared that has not begun yet. */
  awaitsSound: boolean;
  /** The name of sound that is declared in a format which mediabunny may pass over. */
  otherSound: string | undefined;
}

const READ_VIDEO = [StreamType.Hevc, StreamType.Avc];
const OTHER_VIDEO: Partial<Record<StreamType, string>> = {
  [StreamType.Mpeg1Video]: 'MPEG-1',
  [StreamType.Mpeg2Video]: 'MPEG-2',
  [StreamType.Mpeg4Video]: 'MPEG-4 Visual',
  [StreamType.Vvc]: 'VVC',
};
const AUDIO = [StreamType.Mpeg1Audio, StreamType.Mpeg2Audio, StreamType.Aac, StreamType.Ac3, StreamType.Eac3];
const OTHER_AUDIO: Partial<Record<StreamType, string>> = {
  [StreamType.AacLatm]: 'aac-latm',
  [StreamType.BluRayPcm]: 'pcm-bluray',
  [StreamType.Dts]: 'dts',
  [StreamType.TrueHd]: 'truehd',
};

/** Takes the first program whose video has begun. */
export function select({ programs, begun }: Survey, wantsSound: boolean): Selection | undefined {
  for (const [mapPid, streams] of programs) {
    const video = streams.find(({ type }) => READ_VIDEO.includes(type));
    if (!video || !begun.has(video.pid)) continue;
    const others = wantsSound ? streams.filter(({ type }) => !READ_VIDEO.includes(type)) : [];
    // Private streams carry AC-3, but also subtitles.
    const audio = others.filter(({ type }) => AUDIO.includes(type));
    const candidates = audio.length > 0 ? audio : others.filter(({ type }) => type === StreamType.Private);
    return {
      mapPid,
      videoPid: video.pid,
      otherPids: others.map(({ pid }) => pid).filter((pid) => begun.has(pid)),
      awaitsSound: candidates.length > 0 && !begun.has(candidates[0].pid),
      otherSound: others.map(({ type }) => OTHER_AUDIO[type]).find(Boolean),
    };
  }
  return undefined;
}

export function whyNothingIsSelected({ programs }: Survey): MvVideoError {
  const types = [...programs.values()].flat().map(({ type }) => type);
  if (programs.size === 0) return truncatedFile('it has no program map, which tells what a transport stream holds');
  const other = types.map((type) => OTHER_VIDEO[type]).find(Boolean);
  if (other) return unsupportedCodec(other);
  return types.some((type) => READ_VIDEO.includes(type)) ? truncatedFile('its video does not begin') : noVideoTrack();
}
