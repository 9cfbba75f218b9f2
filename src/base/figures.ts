// Numbers as the inspector's panels write them.

/** With a true minus sign. */
export function numberText(value: number): string {
  return String(value).replace('-', '−');
}

export function countText(count: number): string {
  return count.toLocaleString('en');
}

export function bytesText(bytes: number): string {
  if (bytes < 1000) return `${Math.round(bytes)} B`;
  const [amount, unit] = bytes < 999_500 ? [bytes / 1e3, 'kB'] : [bytes / 1e6, 'MB'];
  return `${Number(amount.toPrecision(3))} ${unit}`;
}

export function percentText(part: number, whole: number): string {
  const percent = whole > 0 ? (100 * part) / whole : 0;
  return percent > 0 && percent < 0.5 ? '<1%' : `${Math.round(percent)}%`;
}
