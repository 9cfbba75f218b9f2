/** In decibels. */
export interface Psnr {
  y: number;
  u: number;
  v: number;
  /** Weighted 6:1:1. */
  yuv: number;
}

/** The mean over pictures of each picture's PSNR. */
export class PsnrTally {
  readonly #sums = [0, 0, 0];
  #pictures = 0;

  add(byPlane: number[]): void {
    for (const [cIdx, psnr] of byPlane.entries()) this.#sums[cIdx] += psnr;
    this.#pictures++;
  }

  get psnr(): Psnr {
    const [y, u, v] = this.#sums.map((sum) => sum / this.#pictures);
    return { y, u, v, yuv: (6 * y + u + v) / 8 };
  }
}
