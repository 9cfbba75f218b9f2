// Going to single pictures, and reading the one that is shown.

import { BlockData } from '../blocks/block-data.js';
import type { Explainer } from '../blocks/explainer.js';
import type { Explanation } from '../blocks/explanation.js';
import { MvVideoError } from '../errors.js';
import { isPacked } from '../worker/protocol.js';
import type { DecodedPicture } from '../worker/protocol.js';
import { noBlocksError } from './player.js';
import type { Player } from './player.js';

const explainers = new WeakMap<DecodedPicture, Explainer>();

/** Resolves once the source has loaded and no picture is on its way. */
export async function settle(player: Player): Promise<void> {
  player.wake();
  while (!player.resource.loaded || player.resource.playback!.target) await player.nextAdvance();
}

/** While playing, a layer that was just switched on has to wait for the first picture with block data. */
export async function whenPainted(player: Player, hasLayers: () => boolean): Promise<void> {
  for (;;) {
    await settle(player);
    const { shown, facts, rate } = player.resource.playback!;
    const hasBlocks = isPacked(shown!.content) && shown!.content.blocks !== undefined;
    if (hasBlocks || !facts!.hasBlocks || rate === 0 || !hasLayers()) return;
    await player.nextAdvance();
  }
}

export async function seekToFrame(player: Player, index: number): Promise<void> {
  requireNumber(index, 'seekToFrame');
  if (!player.resource.loaded) await settle(player);
  const { live, indexed, frameCount } = player.resource.playback!.facts!;
  if (live) throw new DOMException('A live source cannot be sought.', 'NotSupportedError');
  player.seek({ index: Math.max(0, Math.min(Math.floor(index), indexed ? frameCount - 1 : Infinity)) });
  do await player.nextAdvance();
  while (player.resource.playback!.target);
}

/** Counts from the picture that is being sought, so that quick steps add up. */
export async function step(player: Player, delta: number): Promise<void> {
  requireNumber(delta, 'step');
  player.pause();
  if (currentIndex(player) === undefined) player.wake();
  while (currentIndex(player) === undefined) await player.nextAdvance();
  await seekToFrame(player, currentIndex(player)! + Math.trunc(delta));
}

export async function getBlocks(player: Player): Promise<BlockData> {
  player.resource.analysed = true;
  for (;;) {
    await settle(player);
    const { shown, facts } = player.resource.playback!;
    if (isPacked(shown!.content) && shown!.content.blocks) return new BlockData(shown!.content.blocks);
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
  const { blocks, trace } = isPacked(picture.content) ? picture.content : {};
  if (!blocks || !trace) {
    throw new MvVideoError('damaged-stream', 'This picture could not be decoded again. Try another one.');
  }
  const { Explainer } = await import('../blocks/explainer.js');
  if (!explainers.has(picture)) explainers.set(picture, new Explainer(new BlockData(blocks), trace.rows));
  return explainers.get(picture)!.explain(Math.floor(x), Math.floor(y));
}

async function tracedPicture(player: Player): Promise<DecodedPicture> {
  player.resource.analysed = true;
  let traced: DecodedPicture | undefined;
  for (;;) {
    await settle(player);
    if (traced) return traced;
    const playback = player.resource.playback!;
    const { content } = playback.shown!;
    if (isPacked(content) && content.trace) return playback.shown!;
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
