/** How to read one layer. Colours are `#rrggbb`. */
export type Legend = KeyLegend | ScaleLegend;

interface LegendHead {
  title: string;
  /** One sentence on what the layer shows. */
  description: string;
}

/** For a layer that draws a few kinds of mark. */
export interface KeyLegend extends LegendHead {
  kind: 'key';
  entries: { mark: 'arrow' | 'outline' | 'fill' | 'line' | 'square' | 'ring'; color: string; label: string }[];
}

/** For a layer that maps a number to a colour. */
export interface ScaleLegend extends LegendHead {
  kind: 'scale';
  /** In rising order. Colours blend linearly between stops and stay the same beyond the ends. */
  stops: { value: number; color: string }[];
  /** The values worth a label, on a linear axis. Without them the stops are spaced evenly, and each has a label. */
  ticks?: number[];
  /** What the low and the high end mean, where the numbers do not tell. */
  ends?: [low: string, high: string];
}
