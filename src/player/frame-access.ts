// Going to single pictures, and reading the one that is shown.

import { BlockData } from '../blocks/block-data.js';
import type { Explainer } from '../blocks/explainer.js';
import type { Explanation } from '../blocks/explanation.js';
import { loadCode, MvVideoError } from '../errors.js';
import { blocksOf, traceOf } from '../worker/protocol.js';
import type { DecodedPicture } from '../worker/protocol.js';
import type { Playback } from './playback.js';
import { noBlocksError } from './player.js';
import type { Player } from './player.js';
import { newSourceError } from './resource.js';
import type { Resource } from './resource.js';

const explainers = new WeakMap<DecodedPicture, Explainer>();

/** Resolves once the source has loaded and no picture is on its way. */
export async function settle(player: Player): Promise<void> {
  // Between two advances, the player may have been taken out of the page.
  for (player.wake(); !player.resource.loaded || player.resource.playback!.target; player.wake()) {
    await player.nextAdvance();
  }
}

/** Even an `await` that has nothing to wait for lets the caller's script go on, and change the source. */
function playbackOf(player: Player, resource: Resource): Playback {
  if (resource !== player.resource) throw newSourceError();
  return resource.playback!;
}

/** While playing, a layer that was just switched on has to wait for the first picture with block data. */
export async function whenPainted(player: Player, hasLayers: () => boolean): Promise<void> {
  const { resource } = player;
  for (;;) {
    await settle(player);
    const { shown, facts, rate } = playbackOf(player, resource);
    if (blocksOf(shown!) || !facts!.hasBlocks || rate === 0 || !hasLayers()) return;
    await player.nextAdvance();
  }
}

export async function seekToFrame(player: Player, index: number): Promise<void> {
  requireNumber(index, 'seekToFrame');
  const { resource } = player;
  if (!resource.loaded) await settle(player);
  const { live, indexed, frameCount } = playbackOf(player, resource).facts!;
  if (live) throw new DOMException('A live source cannot be sought.', 'NotSupportedError');
  player.seek({ index: Math.max(0, Math.min(Math.floor(index), indexed ? frameCount - 1 : Infinity)) });
  await player.nextAdvance();
  if (playbackOf(player, resource).target) await settle(player);
}

/** Counts from the picture that is being sought, so that quick steps add up. */
export async function step(player: Player, delta: number): Promise<void> {
  requireNumber(delta, 'step');
  player.pause();
  while (currentIndex(player) === undefined) {
    player.wake();
    await player.nextAdvance();
  }
  await seekToFrame(player, currentIndex(player)! + Math.trunc(delta));
}

export async function getBlocks(player: Player): Promise<BlockData> {
  const { resource } = player;
  resource.analysed = true;
  for (;;) {
    await settle(player);
    const { shown, facts } = playbackOf(player, resource);
    const blocks = blocksOf(shown!);
    if (blocks) return new BlockData(blocks);
    if (!facts!.hasBlocks) throw noBlocksError(facts!);
    if (player.paused && facts!.live) {
      throw new DOMException('This live picture was decoded without block data. Play on first.', 'InvalidStateError');
    }
    await player.nextAdvance();
  }
}

export async function explain(player: Player, x: number, y: number): Promise<Explanation | undefined> {
  if (!Number.isFinite(x) || !Number.isFinite(y)) throw new TypeError('explain takes two numbers, x and y.');
  const picture = await tracedPicture(player);
  const [blocks, trace] = [blocksOf(picture), traceOf(picture)];
  if (!blocks || !trace) {
    throw new MvVideoError('damaged-stream', 'This picture could not be decoded again. Try another one.');
  }
  const { Explainer } = await loadCode(import('../blocks/explainer.js'), 'explanations');
  if (!explainers.has(picture)) explainers.set(picture, new Explainer(new BlockData(blocks), trace.rows));
  return explainers.get(picture)!.explain(Math.floor(x), Math.floor(y));
}

async function tracedPicture(player: Player): Promise<DecodedPicture> {
  const { resource } = player;
  resource.analysed = true;
  let traced: DecodedPicture | undefined;
  for (;;) {
    await settle(player);
    if (traced) return traced;
    const playback = playbackOf(player, resource);
    if (traceOf(playback.shown!)) return playback.shown!;
    if (resource.failure) throw resource.failure.cause;
    if (!playback.facts!.hasBlocks) throw noBlocksError(playback.facts!);
    if (playback.facts!.live) {
      const message = 'A live picture cannot be decoded again to explain it. Open a recording of the stream.';
      throw new DOMException(message, 'NotSupportedError');
    }
    playback.traceShown((picture) => (traced = picture));
  }
}

function currentIndex({ resource }: Player): number | undefined {
  if (!resource.loaded) return undefined;
  const { target, shown } = resource.playback!;
  if (!target) return shown!.index;
  return 'index' in target ? target.index : undefined;
}

function requireNumber(value: number, method: string): void {
  if (!Number.isFinite(value)) throw new TypeError(`${method} takes a number of pictures, not ${String(value)}.`);
}
