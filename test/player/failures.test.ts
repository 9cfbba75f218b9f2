import { describe, expect, it, onTestFinished } from 'vitest';
import { startServer } from '../../tools/support/server.js';
import { explain, getBlocks, seekToFrame, settle, step } from '../../src/player/picture-access.js';
import { createPlayer, paddedClip, readClip, until } from './support.js';

async function serve(options) {
  const server = await startServer(options);
  onTestFinished(server.close);
  return server;
}

async function playToError({ player }) {
  player.setRates(16, 1);
  await player.play();
  await until(() => player.paused);
  return player.resource.failure;
}

describe('a truncated file', () => {
  const open = () => createPlayer(new Blob([readClip('hevc.mp4').subarray(0, 12_000)]));

  it('keeps its good pictures open to seeking, stepping and analysis', async () => {
    const subject = open();
    const { player, index, count, warnings } = subject;
    expect((await playToError(subject)).cause.code).toBe('truncated-file');
    const last = index();
    expect((await getBlocks(player)).index).toBe(last);
    expect(await explain(player, 8, 8)).toBeDefined();
    await seekToFrame(player, 30);
    await step(player, -1);
    expect([index(), (await getBlocks(player)).index]).toEqual([29, 29]);
    expect([count('error'), warnings]).toEqual([1, []]);
  });

  it('plays again from its start, and tells of its fault once', async () => {
    const subject = open();
    const { error } = await playToError(subject);
    subject.shown.length = 0;
    expect((await playToError(subject)).error).toBe(error);
    expect([subject.shown[0].index, subject.count('error')]).toEqual([0, 1]);
  });

  it('takes a seek past the break to the last good picture', async () => {
    const { player, index } = open();
    await seekToFrame(player, 140);
    expect(index()).toBe(player.resource.facts.frameCount - 1);
    expect(index()).toBeLessThan(100);
  });
});

describe.each(['hevc.h265', 'hevc.m2t'])('a server that fails in the middle of %s', (name) => {
  async function open() {
    const clip = paddedClip(name);
    const outage = { path: '/clip', position: Math.floor(0.44 * clip.length), kind: 'refusal' };
    const { url } = await serve({ routes: { '/clip': clip }, outage });
    const subject = createPlayer(`${url}/clip`);
    expect((await playToError(subject)).error).toMatchObject({ code: 2, reason: 'network' });
    return { ...subject, outage };
  }

  it('goes on from the same picture when it is tried again', async () => {
    const { player, index, shown, count, outage } = await open();
    await seekToFrame(player, 30);
    const stepOn = () => step(player, 1).then(stepOn);
    await expect(stepOn()).rejects.toMatchObject({ code: 'network' });
    const last = index();
    expect(last).toBeGreaterThan(50);
    await seekToFrame(player, last - 3);
    await playToError({ player });
    const position = index();
    outage.kind = 'over';
    shown.length = 0;
    player.retry();
    expect([player.resource.failure, player.paused]).toEqual([undefined, false]);
    await until(() => count('ended'));
    expect([shown[0].index, index(), count('loadstart')]).toEqual([position, 149, 1]);
  });

  it('keeps what was loaded while the server is gone, also after a try in vain', async () => {
    const { player, index, count, outage } = await open();
    outage.position = 0;
    player.retry();
    await until(() => count('error') === 2);
    await seekToFrame(player, 3);
    expect((await getBlocks(player)).index).toBe(3);
    await player.play();
    await until(() => index() > 15);
  });

  it('drops the error once play() gets past it', async () => {
    const { player, count, outage } = await open();
    outage.kind = 'over';
    await player.play();
    await until(() => count('ended'));
    expect([player.resource.failure, count('error')]).toEqual([undefined, 1]);
  });
});

it('takes up a seek in MP4 that the server let down', async () => {
  const outage = { path: '/public/sample.mp4', position: 300_000, kind: 'refusal' };
  const { player, index, count } = createPlayer((await serve({ outage })).url + outage.path);
  await settle(player);
  const target = player.resource.facts.frameCount - 30;
  await expect(seekToFrame(player, target)).rejects.toMatchObject({ code: 'network' });
  await step(player, 1);
  await expect(seekToFrame(player, target)).rejects.toMatchObject({ code: 'network' });
  outage.kind = 'over';
  player.retry();
  await settle(player);
  expect([index(), player.paused, player.resource.failure, count('error')]).toEqual([target, true, undefined, 2]);
});

it('tries a source that never loaded again, for the picture that was asked for', async () => {
  const outage = { path: '/e2e/clips/hevc.mp4', position: 0, kind: 'refusal' };
  const { player, index } = createPlayer((await serve({ outage })).url + outage.path);
  await expect(seekToFrame(player, 40)).rejects.toMatchObject({ code: 'network' });
  outage.kind = 'over';
  player.retry();
  await settle(player);
  expect(index()).toBe(40);
});

it('fires stalled for a server and for a stream that send nothing, and recovers', async () => {
  const outage = { path: '/e2e/clips/hevc.mp4', position: 0, kind: 'silence' };
  const { readable, writable } = new TransformStream();
  const subjects = [createPlayer((await serve({ outage })).url + outage.path), createPlayer(readable)];
  await until(() => subjects.every(({ count }) => count('stalled')));
  outage.kind = 'over';
  void new Blob([readClip('hevc.m2t')]).stream().pipeTo(writable);
  for (const { player, count } of subjects) {
    await settle(player);
    expect([player.resource.stalled, count('stalled'), count('error')]).toEqual([false, 1, 0]);
  }
});

it('carries calls over to the next address of a list', async () => {
  const { url } = await serve({});
  const addresses = [`${url}/README.md`, `${url}/e2e/clips/hevc.mp4`];
  const list = { next: () => addresses.shift(), takeRejected: () => [] };
  const { player, index, count } = createPlayer(`${url}/missing.mp4`, list);
  await seekToFrame(player, 40);
  expect([index(), count('loadstart'), count('error')]).toEqual([40, 1, 0]);
});
