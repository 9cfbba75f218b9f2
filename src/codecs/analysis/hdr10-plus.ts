// SMPTE ST 2094-40, as CTA-861 and ATSC A/341 put it into a message of ITU-T T.35.

import { inRange, repeat } from '../../engine/bit-reader.js';
import type { BitReader } from '../../engine/bit-reader.js';
import type { FieldRecorder } from './field-recorder.js';
import type { Meaning, Meanings } from './meanings.js';

const tenthsOfNits: Meaning = (value) => `${value / 10} cd/m²`;
const shareOf =
  (whole: number): Meaning =>
  (value) =>
    String(Number((value / whole).toFixed(3)));

export const HDR10_PLUS_MEANINGS: Meanings = {
  targeted_system_display_maximum_luminance: (value) => `${value} cd/m²`,
  maxscl: tenthsOfNits,
  average_maxrgb: tenthsOfNits,
  distribution_maxrgb_percentiles: tenthsOfNits,
  fraction_bright_pixels: shareOf(1000),
  knee_point_x: shareOf(4095),
  knee_point_y: shareOf(4095),
  bezier_curve_anchors: shareOf(1023),
  color_saturation_weight: shareOf(8),
};

/** From application_version on. */
export function readHdr10Plus(reader: BitReader, recorder: FieldRecorder): void {
  recorder.group('ST 2094-40', () => {
    reader.u('application_version', 8);
    const windows = inRange('num_windows', reader.u('num_windows', 2), 1, 3);
    const forWindows = (first: number, name: string, read: (reader: BitReader) => void): void => {
      for (let w = first; w < windows; w++) recorder.group(`${name}(${w})`, () => read(reader));
    };
    // The first window is the whole picture.
    forWindows(1, 'window', readWindow);
    reader.u('targeted_system_display_maximum_luminance', 27);
    readPeakLuminances(reader, recorder, 'targeted_system_display_actual_peak_luminance');
    forWindows(0, 'luminance', readLuminance);
    readPeakLuminances(reader, recorder, 'mastering_display_actual_peak_luminance');
    forWindows(0, 'tone_mapping', readToneMapping);
    return 'HDR10+';
  });
}

function readWindow(reader: BitReader): void {
  for (const point of ['window_upper_left_corner', 'window_lower_right_corner', 'center_of_ellipse']) {
    reader.u(`${point}_x`, 16);
    reader.u(`${point}_y`, 16);
  }
  reader.u('rotation_angle', 8);
  reader.u('semimajor_axis_internal_ellipse', 16);
  reader.u('semimajor_axis_external_ellipse', 16);
  reader.u('semiminor_axis_external_ellipse', 16);
  reader.flag('overlap_process_option');
}

function readPeakLuminances(reader: BitReader, recorder: FieldRecorder, name: string): void {
  if (!reader.flag(`${name}_flag`)) return;
  const [rows, columns] = [reader.u(`num_rows_${name}`, 5), reader.u(`num_cols_${name}`, 5)];
  recorder.group(name, () => {
    repeat(rows, (row) => repeat(columns, (column) => reader.u(`${name}[${row}][${column}]`, 4)));
  });
}

function readLuminance(reader: BitReader): void {
  repeat(3, () => reader.u('maxscl', 17));
  reader.u('average_maxrgb', 17);
  repeat(reader.u('num_distribution_maxrgb_percentiles', 4), () => {
    reader.u('distribution_maxrgb_percentages', 7);
    reader.u('distribution_maxrgb_percentiles', 17);
  });
  reader.u('fraction_bright_pixels', 10);
}

function readToneMapping(reader: BitReader): void {
  if (reader.flag('tone_mapping_flag')) {
    reader.u('knee_point_x', 12);
    reader.u('knee_point_y', 12);
    repeat(reader.u('num_bezier_curve_anchors', 4), () => reader.u('bezier_curve_anchors', 10));
  }
  if (reader.flag('color_saturation_mapping_flag')) reader.u('color_saturation_weight', 6);
}
