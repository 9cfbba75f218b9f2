import type { Point } from './geometry.js';
import { Painter } from './painter.js';
import type { Scene } from './scene.js';

/** Fits every WebGL2 implementation. */
const TILE_SIZE = 2048;

let painter: Painter | undefined;
const users = new Set<object>();

/**
 * Paints a scene of any size on a 2D canvas through the one WebGL context that the page's players share.
 * The context lives until each `user` has left. Returns false if it was lost meanwhile.
 */
export function paintShared(user: object, scene: Scene, target: CanvasRenderingContext2D): boolean {
  users.add(user);
  if (!painter || painter.isLost) painter = new Painter(document.createElement('canvas'));
  const { width, height } = scene.size;
  if (target.canvas.width !== width) target.canvas.width = width;
  if (target.canvas.height !== height) target.canvas.height = height;
  for (let y = 0; y < height; y += TILE_SIZE) {
    for (let x = 0; x < width; x += TILE_SIZE) {
      if (!painter.paint(tileOf(scene, { x, y }))) return false;
      target.clearRect(x, y, TILE_SIZE, TILE_SIZE);
      target.drawImage(painter.canvas, x, y);
    }
  }
  return !painter.isLost;
}

export function leaveShared(user: object): void {
  users.delete(user);
  if (users.size > 0) return;
  painter?.dispose();
  painter = undefined;
}

function tileOf(scene: Scene, corner: Point): Scene {
  const { size, placement, inSight } = scene;
  const moved = <T extends Point>(point: T): T => ({ ...point, x: point.x - corner.x, y: point.y - corner.y });
  return {
    ...scene,
    size: { width: Math.min(TILE_SIZE, size.width), height: Math.min(TILE_SIZE, size.height) },
    placement: { ...placement, origin: moved(placement.origin), bounds: moved(placement.bounds) },
    inSight: moved(inSight),
  };
}
