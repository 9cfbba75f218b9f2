// Syntax elements as strings of 0 and 1.

export const u = (width: number, value: number): string => value.toString(2).padStart(width, '0');
export const ue = (value: number): string => u(2 * (value + 1).toString(2).length - 1, value + 1);
export const se = (value: number): string => ue(value > 0 ? 2 * value - 1 : -2 * value);

export const bits = (...elements: string[]): Uint8Array<ArrayBuffer> =>
  Uint8Array.from(elements.join('').match(/.{1,8}/g) ?? [], (byte) => parseInt(byte.padEnd(8, '0'), 2));
