import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import type { Comparison } from '../../src/lab/comparison.js';
import { defineElement } from '../define-element.js';

const HEIGHT = 300;

/** Rate-distortion curves. The table beside them has the same points as text. */
export class MvRdChart extends HTMLElement {
  #comparison: Comparison | undefined;
  #plot: uPlot | undefined;
  readonly #darkScheme = matchMedia('(prefers-color-scheme: dark)');
  readonly #resizes = new ResizeObserver(() => this.#plot?.setSize({ width: this.clientWidth, height: HEIGHT }));

  set comparison(comparison: Comparison) {
    if (comparison === this.#comparison) return;
    this.#comparison = comparison;
    this.#draw();
  }

  connectedCallback(): void {
    this.#resizes.observe(this);
    this.#darkScheme.addEventListener('change', this.#draw);
    this.#draw();
  }

  disconnectedCallback(): void {
    this.#resizes.disconnect();
    this.#darkScheme.removeEventListener('change', this.#draw);
    this.#draw();
  }

  readonly #draw = (): void => {
    this.#plot?.destroy();
    this.#plot = undefined;
    if (!this.#comparison || !this.isConnected) return;
    const { anchor, test } = this.#comparison;
    const curves = [anchor, test].map((side): uPlot.AlignedData => {
      const points = side.toSorted((a, b) => a.bits - b.bits);
      return [points.map(({ kilobitsPerSecond }) => kilobitsPerSecond), points.map(({ psnr }) => psnr.y)];
    });
    this.#plot = new uPlot(this.#options(), uPlot.join(curves), this);
  };

  #options(): uPlot.Options {
    const style = getComputedStyle(this);
    const color = (name: string): string => style.getPropertyValue(name);
    const axis = (label: string): uPlot.Axis => ({
      label,
      font: '12px system-ui, sans-serif',
      labelFont: '600 12px system-ui, sans-serif',
      labelSize: 20,
      size: 36,
      stroke: color('--muted'),
      grid: { stroke: color('--line'), width: 1 },
      ticks: { show: false },
    });
    const curve = (stroke: string, size: number, dash?: number[]): uPlot.Series => ({
      stroke,
      dash,
      width: 2,
      spanGaps: true,
      points: { show: true, size, fill: dash ? color('--card') : stroke },
    });
    return {
      width: this.clientWidth,
      height: HEIGHT,
      legend: { show: false },
      cursor: { show: false },
      scales: { x: { time: false, range: (_, __, max) => [0, 1.05 * max] } },
      axes: [axis('Bit rate (kbit/s)'), axis('Luma PSNR (dB)')],
      series: [{}, curve(color('--anchor'), 11, [6, 5]), curve(color('--accent'), 6)],
    };
  }
}

defineElement('mv-rd-chart', MvRdChart);
