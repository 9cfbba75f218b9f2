import { readFileSync } from 'node:fs';
import { beforeEach, expect, it, vi } from 'vitest';
import * as demux from '../../src/demux/open-media.js';
import { MvVideoError } from '../../src/base/errors.js';
import { getBlocks, seekToFrame, step } from '../../src/player/picture-access.js';
import { createPlayer, readClip, until } from './support.js';

const DURATION = 40_000;
const { openMedia } = demux;
const SMALL = readFileSync(new URL('../fixtures/open-gop.mp4', import.meta.url));
const LOSSES = Array.from({ length: 30 }, (_, at) => new MvVideoError('damaged-stream', `Part ${at} is missing.`));

/** One track of 150 pictures of H.264, 150 of HEVC, and some smaller ones. It warns of its losses at every reading. */
async function openJoined(_, { warning }) {
  const chunks = [];
  for (const bytes of [readClip('avc.mp4'), readClip('hevc.mp4'), SMALL]) {
    const { video, close } = await openMedia(bytes);
    const first = chunks.length;
    for await (const chunk of video.chunks()) {
      chunks.push({
        ...chunk,
        timestamp: (first + video.frameIndexAt(chunk.timestamp)) * DURATION,
        duration: DURATION,
      });
    }
    close();
  }
  const frameIndexAt = (time) => Math.min(Math.floor(time / DURATION), chunks.length - 1);
  const video = {
    ...{
      codec: 'avc',
      config: chunks[0].config,
      indexed: true,
      frameCount: chunks.length,
      duration: chunks.length * DURATION,
    },
    frameIndexAt,
    findFrame: async ({ time, index = frameIndexAt(time) }) => ({ index, timestamp: index * DURATION }),
    async *chunks({ from }) {
      LOSSES.forEach((loss) => warning(loss));
      yield* chunks.slice(chunks.findLastIndex(({ config, timestamp }) => config && timestamp <= from));
    },
  };
  return { live: false, video, audio: null, buffered: () => [] };
}

beforeEach(() => void vi.spyOn(demux, 'openMedia').mockImplementation(openJoined));

it('steps and seeks across a change of codec, and names that of the shown picture', async () => {
  const { player, index } = createPlayer('joined');
  const seen = [];
  const note = async () => seen.push([index(), player.resource.facts.codec, (await getBlocks(player)).index]);
  await seekToFrame(player, 148).then(note);
  for (const delta of [1, 1, -1]) await step(player, delta).then(note);
  await seekToFrame(player, 160).then(note);
  expect(seen).toEqual([
    [148, 'avc', 148],
    [149, 'avc', 149],
    [150, 'hevc', 150],
    [149, 'avc', 149],
    [160, 'hevc', 160],
  ]);
});

it("plays through changes of codec and size, and tells each of the demuxer's warnings once", async () => {
  const { player, index, count, warnings } = createPlayer('joined');
  await seekToFrame(player, 140);
  player.setRates(16, 1);
  await player.play();
  await until(() => count('ended'));
  const { width, height, facts } = player.resource;
  expect([count('ended'), index(), count('resize'), width, height]).toEqual([1, facts.frameCount - 1, 2, 96, 64]);
  await seekToFrame(player, 0);
  expect(warnings.map(({ message }) => message)).toEqual(LOSSES.map(({ message }) => message));
});
