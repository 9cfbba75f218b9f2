/** GLSL: `toDisplay` takes PQ or HLG signals, whichever is defined, to those of a standard display. `sdrToDisplay` takes SDR light there. */
export const TONE_MAPPING = /* glsl */ `
uniform mat3 gamut;

// Browsers read SDR video with the curve of sRGB, both ways, so grey stays as it is.
vec3 sdrToLight(vec3 signal) {
  return mix(signal / 12.92, pow((signal + 0.055) / 1.055, vec3(2.4)), step(0.04045, signal));
}

vec3 sdrToDisplay(vec3 light) {
  light = clamp(gamut * light, 1e-9, 1.0);
  return mix(12.92 * light, 1.055 * pow(light, vec3(1.0 / 2.4)) - 0.055, step(0.0031308, light));
}

const float REFERENCE_WHITE = 203.0; // cd/m², BT.2408
const float KNEE = 0.5;

// The EOTFs of BT.2100, in cd/m². HLG is shown as on its nominal display of 1000 cd/m².
vec3 toLight(vec3 signal) {
#ifdef PQ
  vec3 root = pow(signal, vec3(1.0 / 78.84375));
  return 1e4 * pow(max(root - 0.8359375, 0.0) / (18.8515625 - 18.6875 * root), vec3(1.0 / 0.1593017578125));
#else
  vec3 bright = (exp((signal - 0.55991073) / 0.17883277) + 0.28466892) / 12.0;
  vec3 scene = mix(signal * signal / 3.0, bright, step(0.5, signal));
  return 1e3 * scene * pow(dot(scene, vec3(0.2627, 0.678, 0.0593)), 0.2);
#endif
}

vec3 toDisplay(vec3 signal) {
  vec3 light = max(gamut * toLight(max(signal, 1e-6)) / REFERENCE_WHITE, 0.0);
  // Above the knee light approaches white without reaching it, so no peak need be known.
  // One gain for all three components keeps the hue.
  float brightest = max(max(light.r, light.g), max(light.b, KNEE));
  float excess = (brightest - KNEE) / (1.0 - KNEE);
  float gain = (KNEE + (1.0 - KNEE) * excess / (1.0 + excess)) / brightest;
  return pow(light * gain + 1e-9, vec3(1.0 / 2.4)); // BT.1886, as SDR video is graded
}
`;
