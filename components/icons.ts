import { html } from 'lit';
import type { TemplateResult } from 'lit';

const SPEAKER = 'M4 10v4h3l4.5 4V6L7 10z';

/** On a grid of 24: what is filled, and what is only stroked. */
const ICONS = {
  play: ['M8 5.5v13L18.5 12z', ''],
  pause: ['M7 6h2.2v12H7zM14.8 6H17v12h-2.2z', ''],
  replay: ['', 'M5.5 13a6.8 6.8 0 1 0 1.9-5.4L5 10M4.8 5.5V10h4.5'],
  previous: ['M17 8v8l-6-4z', 'M7.5 7.5v9'],
  next: ['M7 8v8l6-4z', 'M16.5 7.5v9'],
  sound: [SPEAKER, 'M15.2 9.5a3.6 3.6 0 0 1 0 5M18 6.8a7.4 7.4 0 0 1 0 10.4'],
  muted: [SPEAKER, 'm16 9.8 4.4 4.4m0-4.4L16 14.2'],
  enlarge: ['', 'M5 9.5V5h4.5M14.5 5H19v4.5M19 14.5V19h-4.5M9.5 19H5v-4.5'],
  shrink: ['', 'M9.5 5v4.5H5M19 9.5h-4.5V5M14.5 19v-4.5H19M5 14.5h4.5V19'],
  close: ['', 'm8 8 8 8m0-8-8 8'],
  inspect: ['', 'M10.5 4.5a6 6 0 1 0 .01 0zM15 15l4.5 4.5M10.5 8v5M8 10.5h5'],
  plus: ['', 'M12 7v10M7 12h10'],
  minus: ['', 'M7 12h10'],
  download: ['', 'M12 5v9m-4-3.5 4 4 4-4M6 18.5h12'],
  jump: ['', 'M8 16l8-8M9.5 8H16v6.5'],
  back: ['', 'M18 12H6m5-5-5 5 5 5'],
  more: ['M12 5.2a.8.8 0 1 0 .01 0zM12 11.2a.8.8 0 1 0 .01 0zM12 17.2a.8.8 0 1 0 .01 0z', ''],
  captions: ['', 'M4 6.5h16v11H4zM7.5 11.5h2m2.5 0h4.5m-9 3H12m2.5 0h2'],
  audio: ['', 'M5 10.5v3m3.5-6v9M12 5v14m3.5-10.5v7M19 11v2'],
  variant: ['', 'M5 8h14M5 16h14M9 5.5v5m6 3v5'],
  alert: ['', 'M12 3.5a8.5 8.5 0 1 0 .01 0zM12 8v4.5M12 16h.01'],
} as const;

export type IconName = keyof typeof ICONS;

export function icon(name: IconName): TemplateResult {
  const [filled, stroked] = ICONS[name];
  return html`<svg viewBox="0 0 24 24" aria-hidden="true">
    <path d=${filled} />
    <path d=${stroked} fill="none" />
  </svg>`;
}
