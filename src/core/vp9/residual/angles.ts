// The constants of 8.7.1.1, which are sines in 14 bits.

/** By its series, as the library's function would be much longer. */
function sine(angle: f64): f64 {
  let sum: f64 = 0;
  let term = angle;
  for (let power = 3; power < 80; power += 2) {
    sum += term;
    term *= (-angle * angle) / (power * (power - 1));
  }
  return sum;
}

export function sin64(angle: i32): i32 {
  return i32(nearest(16_384 * sine(((angle & 127) * Math.PI) / 64)));
}

export function cos64(angle: i32): i32 {
  return sin64(angle + 32);
}

/** SINPI_1_9 and its like, for any count of ninths. */
export function sinPi9(ninths: i32): i32 {
  return i32(nearest(((16_384 * 2 * Math.SQRT2) / 3) * sine(((ninths % 18) * Math.PI) / 9)));
}
