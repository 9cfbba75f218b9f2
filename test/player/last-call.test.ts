import { setTimeout as sleep } from 'node:timers/promises';
import * as fc from 'fast-check';
import { expect, it } from 'vitest';
import { seekToFrame, settle, step } from '../../src/player/picture-access.js';
import { createPlayer, readClip } from './support.js';

const DURATION = 40_000;
const clamp = (index: number) => Math.max(0, Math.min(index, 149));

it('ends on picture 7 after currentTime, step and seekToFrame(7)', async () => {
  const { player, index } = createPlayer(new Blob([readClip('hevc.mp4')]));
  await settle(player);
  player.seek({ time: 1e6 });
  await Promise.all([step(player, 1), seekToFrame(player, 7)]);
  expect(index()).toBe(7);
});

const call = fc.oneof(
  fc.tuple(fc.constantFrom('currentTime', 'seekToFrame'), fc.integer({ min: 0, max: 149 })),
  fc.tuple(fc.constant('seekToFrame'), fc.constantFrom(-3, 1000)),
  fc.tuple(fc.constant('step'), fc.integer({ min: -3, max: 3 })),
  fc.tuple(fc.constant('step'), fc.constantFrom(-200, 30, 200)),
  fc.tuple(fc.constantFrom('play', 'pause', 'load')),
  fc.tuple(fc.constantFrom('wait', 'settle')),
);

it('any calls end as they would if each waited for the one before', async () => {
  const source = new Blob([readClip('hevc.mp4')]);
  const { player, index } = createPlayer(source);
  // Playing then leaves the position alone.
  player.setRates(0, 0);
  const property = fc.asyncProperty(fc.array(call, { minLength: 2, maxLength: 7 }), async (calls) => {
    const expected = { index: index() ?? 0, paused: player.paused };
    const results = [];
    let lastSeek: string | undefined;
    for (const [name, value] of calls) {
      if (name === 'currentTime') player.seek({ time: value * DURATION + 1000 });
      if (name === 'seekToFrame') results.push(seekToFrame(player, value));
      if (name === 'step') results.push(step(player, value));
      if (name === 'play') results.push(player.play());
      if (name === 'pause') player.pause();
      // As in <video>, only a currentTime that still waits for loading outlasts it.
      if (name === 'load' && (player.resource.loaded || lastSeek !== 'currentTime')) expected.index = 0;
      if (name === 'load' && player.resource.loaded) lastSeek = undefined;
      if (name === 'load') player.load(source);
      results.at(-1)?.catch(() => {});
      if (name === 'wait') await sleep(1);
      if (name === 'settle') await settle(player);

      if (value !== undefined)
        [lastSeek, expected.index] = [name, clamp(name === 'step' ? expected.index + value : value)];
      if (['play', 'pause', 'step', 'load'].includes(name)) expected.paused = name !== 'play';
    }
    const outcomes = await Promise.allSettled(results);
    await settle(player);
    expect(outcomes.filter(({ reason }) => reason && reason.name !== 'AbortError')).toEqual([]);
    expect({ index: index(), paused: player.paused }).toEqual(expected);
    expect(Math.floor(player.resource.time / DURATION)).toBe(expected.index);
  });
  await fc.assert(property, { seed: 1, numRuns: 120 });
});
