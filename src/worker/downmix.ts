// Web Audio mixes 1, 2, 4 and 6 channels down. Of any other number it plays the first two, which lack the speech.

const HALF_POWER = Math.SQRT1_2;

/** What each speaker adds to the left and to the right, as in Web Audio's mix of 5.1. */
const GAINS = {
  left: [1, 0],
  right: [0, 1],
  centre: [HALF_POWER, HALF_POWER],
  bass: [0, 0],
  rearLeft: [HALF_POWER, 0],
  rearRight: [0, HALF_POWER],
  rearCentre: [0.5, 0.5],
};

/** The usual speakers for a number of channels, in the order of WAVE, in which decoders give them. */
const LAYOUTS: Partial<Record<number, (keyof typeof GAINS)[]>> = {
  3: ['left', 'right', 'centre'],
  4: ['left', 'right', 'rearLeft', 'rearRight'],
  5: ['left', 'right', 'centre', 'rearLeft', 'rearRight'],
  6: ['left', 'right', 'centre', 'bass', 'rearLeft', 'rearRight'],
  7: ['left', 'right', 'centre', 'bass', 'rearCentre', 'rearLeft', 'rearRight'],
  8: ['left', 'right', 'centre', 'bass', 'rearLeft', 'rearRight', 'rearLeft', 'rearRight'],
};

/** At most two channels. */
export function toStereo(channels: Float32Array<ArrayBuffer>[]): Float32Array<ArrayBuffer>[] {
  const layout = LAYOUTS[channels.length];
  if (!layout) return channels.slice(0, 2);
  return [0, 1].map((side) => {
    const mix = new Float32Array(channels[0].length);
    layout.forEach((speaker, channel) => {
      const [samples, gain] = [channels[channel], GAINS[speaker][side]];
      for (let at = 0; at < mix.length; at++) mix[at] += gain * samples[at];
    });
    return mix;
  });
}
