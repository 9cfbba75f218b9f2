import uPlot from 'uplot';
import 'uplot/dist/uPlot.min.css';
import { rateDifference } from '../../src/lab/bd-rate.js';
import type { Comparison } from '../../src/lab/comparison.js';
import { ratePointsOf } from '../../src/lab/measurement.js';
import { defineElement } from '../define-element.js';

const HEIGHT = 250;
const STEPS = 40;
/** In percent, to each side of the anchor: a trifle should look like one. */
const LEAST_SPAN = 0.5;

/** How many more bits than the anchor the tools need at each quality. */
export class MvDifferenceChart extends HTMLElement {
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
    const difference = rateDifference(ratePointsOf(anchor), ratePointsOf(test));
    if (!difference) return;
    const { from, to, at } = difference;
    const qualities = Array.from({ length: STEPS + 1 }, (_, step) => from + ((to - from) * step) / STEPS);
    this.#plot = new uPlot(this.#options(), [qualities, qualities.map(() => 0), qualities.map(at)], this);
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
    const line = { width: 2, points: { show: false } };
    const percents: uPlot.Axis.Values = (_, ticks) => ticks.map((tick) => `${tick > 0 ? '+' : ''}${tick}%`);
    return {
      width: this.clientWidth,
      height: HEIGHT,
      legend: { show: false },
      cursor: { show: false },
      scales: {
        x: { time: false },
        y: { range: (_, min, max) => [1.15 * Math.min(min, -LEAST_SPAN), 1.15 * Math.max(max, LEAST_SPAN)] },
      },
      axes: [axis('Picture quality (luma PSNR, dB)'), { ...axis('Change in bits'), size: 52, values: percents }],
      series: [
        {},
        { ...line, stroke: color('--anchor'), dash: [6, 5] },
        { ...line, stroke: color('--accent'), fill: `${color('--accent')}30`, fillTo: 0 },
      ],
    };
  }
}

defineElement('mv-difference-chart', MvDifferenceChart);
