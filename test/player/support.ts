import { readFileSync } from 'node:fs';
import { onTestFinished, vi } from 'vitest';
import { nextTask } from '../../src/base/tasks.js';
import { PortConnection } from '../../src/player/connection.js';
import { Player } from '../../src/player/player.js';
import { Session } from '../../src/worker/session.js';

/** 150 pictures, 25 a second. */
export function readClip(name: string) {
  return readFileSync(new URL(`../../e2e/clips/${name}`, import.meta.url));
}

/** The raw or the TS clip, blown up with filler to many times what is fetched at once. */
export function paddedClip(name: string) {
  const clip = readClip(name);
  const pieces = [];
  if (name.endsWith('.m2t')) {
    const nullPacket = Buffer.concat([Buffer.from([0x47, 0x1f, 0xff, 0x10]), Buffer.alloc(184, 0xff)]);
    for (let at = 0; at < clip.length; at += 188)
      pieces.push(clip.subarray(at, at + 188), ...Array(at < 4000 ? 0 : 40).fill(nullPacket));
    return Buffer.concat(pieces);
  }
  const filler = Buffer.concat([Buffer.from([0, 0, 1, 38 << 1, 1]), Buffer.alloc(12_000, 0xff), Buffer.from([0x80])]);
  for (const unit of clip.toString('latin1').split('\0\0\x01').slice(1)) {
    const isSlice = unit.charCodeAt(0) >> 1 < 32;
    pieces.push(Buffer.from(`\0\0\x01${unit}`, 'latin1'), ...(isSlice ? [filler] : []));
  }
  return Buffer.concat(pieces);
}

export async function until(holds: () => unknown) {
  await vi.waitUntil(holds, { timeout: 50_000, interval: 2 });
  // The state changes at once, and its events follow in later tasks.
  await nextTask();
}

function connect(source, options, listener) {
  const { port1, port2 } = new MessageChannel();
  const session = new Session(port2);
  port2.addEventListener('message', ({ data }) => session.obey(data));
  return new PortConnection({ port: port1, release() {} }, source, options, listener);
}

/** A player with the real session, demuxers and decoders, all on this thread. It lasts as long as the test. */
export function createPlayer(source, alternatives?) {
  vi.stubGlobal('requestAnimationFrame', (callback) => setTimeout(callback, 2));
  vi.stubGlobal('cancelAnimationFrame', clearTimeout);
  vi.spyOn(console, 'warn').mockImplementation(() => {});
  const events: string[] = [];
  const warnings = [];
  const shown = [];
  const player = new Player({
    target: {
      dispatchEvent({ type, detail }) {
        events.push(type);
        // There is no WebCodecs for the sound here.
        if (detail && detail.code !== 'unsupported-browser') warnings.push(detail);
      },
    },
    connect,
    settings: () => ({
      preload: true,
      threads: 1,
      overlays: 'off',
      stages: false,
      samples: 'never',
      decoder: 'software',
    }),
    show: (picture) => (shown.push(picture), picture.content.info.format.visibleRect),
    clear() {},
    refresh() {},
    reload: () => player.load(source),
  });
  player.setVolume(1, true);
  player.load(source, alternatives);
  onTestFinished(() => player.load(null));
  const count = (type: string) => events.filter((event) => event === type).length;
  return { player, events, warnings, shown, count, index: () => player.resource.playback?.shown?.index };
}
