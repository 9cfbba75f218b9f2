// Going to single pictures, and reading the one that is shown.

import { BlockData } from '../blocks/block-data.js';
import { isPacked } from '../worker/protocol.js';
import { noBlocksError } from './player.js';
import type { Player } from './player.js';

/** Resolves once the source has loaded and no picture is on its way. */
export async function settle(player: Player): Promise<void> {
  player.wake();
  while (!player.resource.loaded || player.resource.playback!.target) await player.nextAdvance();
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

function currentIndex({ resource }: Player): number | undefined {
  if (!resource.loaded) return undefined;
  const { target, shown } = resource.playback!;
  if (!target) return shown!.index;
  return 'index' in target ? target.index : undefined;
}

function requireNumber(value: number, method: string): void {
  if (!Number.isFinite(value)) throw new TypeError(`${method} takes a number of pictures, not ${String(value)}.`);
}
