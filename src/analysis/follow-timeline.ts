// The timeline of appended media: whatever is buffered. Each group of pictures is read once, when it has come.

import { sleep } from '../base/waiting.js';
import type { AppendedMedia } from '../demux/appended/open.js';
import type { GroupOutline } from '../demux/appended/store-server.js';
import type { VideoChunk, VideoTrack } from '../demux/types.js';
import { messageOf } from '../base/errors.js';
import { measureQps } from './measure-qps.js';
import { readHeaders } from './scan-timeline.js';
import { doneStatus } from './timeline.js';
import type { TimelinePicture, TimelineUpdate } from './timeline.js';

/** Players append in bursts. */
const REST_MS = 250;

/** By the identity of their group. Their `references` are timestamps, since their places change. */
type Known = Map<string, TimelinePicture[]>;

/** Ends only when the media is closed. */
export async function* followTimeline(media: AppendedMedia): AsyncGenerator<TimelineUpdate, void> {
  let known: Known = new Map();
  let listed: TimelinePicture[] = [];
  for (; ; await sleep(REST_MS)) {
    const groups = await media.survey();
    known = new Map(
      groups.flatMap(({ identity }) => (known.has(identity) ? [[identity, known.get(identity) ?? []]] : [])),
    );
    const runs = unreadRuns(groups, known);
    const fresh: TimelinePicture[][] = [];
    let problem: string | undefined;
    const relist = (status: TimelineUpdate['status']): TimelineUpdate => {
      const before = listed;
      listed = listOf(groups, known);
      const pictures = listed.filter((picture, at) => JSON.stringify(picture) !== JSON.stringify(before[at]));
      return { pictures, status, length: listed.length };
    };
    for (const run of runs) {
      try {
        fresh.push(await readRun(media.video, run, known));
      } catch (error) {
        problem ??= messageOf(error);
      }
    }
    yield relist({ stage: 'qp', progress: 0 });
    for (const pictures of fresh) yield* measure(media.video, pictures, listed);
    yield { pictures: [], status: doneStatus(problem) };
  }
}

/** Successive groups that have not been read, each run after the group that it may refer to. */
function unreadRuns(groups: GroupOutline[], known: Known): GroupOutline[][] {
  const runs: GroupOutline[][] = [];
  for (const [at, group] of groups.entries()) {
    if (known.has(group.identity)) continue;
    const run = runs.at(-1);
    if (!group.isJoined) runs.push([group]);
    else if (run?.at(-1) === groups[at - 1]) run.push(group);
    else runs.push([groups[at - 1], group]);
  }
  return runs;
}

/** Adds the run's groups to `known`, and returns their pictures. */
async function readRun(track: VideoTrack, run: GroupOutline[], known: Known): Promise<TimelinePicture[]> {
  const groupByTime = new Map(run.flatMap((group) => group.times.map((time) => [time, group])));
  async function* chunks(): AsyncGenerator<VideoChunk, void> {
    for await (const chunk of track.chunks({ from: run[0].keyTime })) {
      if (chunk.type === 'key' && !groupByTime.has(chunk.timestamp)) return;
      yield chunk;
    }
  }
  const read: TimelinePicture[] = [];
  for await (const _ of readHeaders({ chunks, frameCount: groupByTime.size }, read, Infinity));
  // Order counts depend on where reading starts, until the stream resets them.
  let shift = (known.get(run[0].identity)?.[0]?.poc ?? NaN) - (read[0]?.poc ?? NaN) || 0;
  const unread = run.filter(({ identity }) => !known.has(identity));
  const added = new Map<GroupOutline | undefined, TimelinePicture[]>(unread.map((group) => [group, []]));
  for (const picture of read) {
    if (picture.key && picture.poc === 0 && picture !== read[0]) shift = 0;
    const references = picture.references.map((at) => read[at].timestamp);
    const poc = picture.poc === null ? null : picture.poc + shift;
    // The rules of `check` judge a whole stream, which a run is not.
    const { buffer: _buffer, findings: _findings, ...facts } = picture;
    added.get(groupByTime.get(picture.timestamp))?.push({ ...facts, poc, references });
  }
  for (const group of unread) known.set(group.identity, added.get(group) ?? []);
  return [...added.values()].flat();
}

function listOf(groups: GroupOutline[], known: Known): TimelinePicture[] {
  const pictures = groups.flatMap(({ identity, times, firstIndex }) => {
    const indexes = new Map(times.map((time, at) => [time, firstIndex + at]));
    return (known.get(identity) ?? []).map((picture) => ({ ...picture, index: indexes.get(picture.timestamp) }));
  });
  const places = new Map(pictures.map(({ timestamp }, at) => [timestamp, at]));
  return pictures.map((picture, decodeIndex) => ({
    ...picture,
    decodeIndex,
    references: picture.references.flatMap((time) => places.get(time) ?? []),
  }));
}

/** Gives the pictures their mean QP, and their twins in `listed` too. */
async function* measure(
  track: VideoTrack,
  pictures: TimelinePicture[],
  listed: TimelinePicture[],
): AsyncGenerator<TimelineUpdate, void> {
  const byTime = new Map(pictures.map((picture) => [picture.timestamp, picture]));
  const twins = listed.filter(({ timestamp }) => byTime.has(timestamp));
  try {
    for await (const update of measureQps(track, twins)) {
      for (const measured of update.pictures) {
        listed[measured.decodeIndex] = measured;
        Object.assign(byTime.get(measured.timestamp) ?? {}, { qp: measured.qp, isMeanQp: true });
      }
      yield update;
    }
  } catch {
    // They may have been removed meanwhile, and keep the QP of their headers.
  }
}
