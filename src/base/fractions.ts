export type Fraction = [numerator: number, denominator: number];

/** Prefers whole rates and those of NTSC. */
export function rateAsFraction(rate: number): Fraction {
  const whole = Math.round(rate);
  const error = (candidate: number): number => Math.abs(candidate / rate - 1);
  if (Math.min(error(whole), error(whole / 1.001)) > 0.002) return fractionOf(rate);
  return error(whole) <= error(whole / 1.001) ? [whole, 1] : [whole * 1000, 1001];
}

/** The first convergent of the continued fraction that is close enough. */
export function fractionOf(value: number): Fraction {
  let [numerator, denominator, lastNumerator, lastDenominator] = [1, 0, 0, 1];
  for (let rest = value; !(Math.abs(numerator / denominator / value - 1) < 1e-6); rest = 1 / (rest % 1)) {
    [numerator, lastNumerator] = [Math.floor(rest) * numerator + lastNumerator, numerator];
    [denominator, lastDenominator] = [Math.floor(rest) * denominator + lastDenominator, denominator];
  }
  return [numerator, denominator];
}
