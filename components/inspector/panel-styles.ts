import { css } from 'lit';

/** What the timeline, the statistics and the syntax tree share. They follow the inherited `color-scheme`. */
export const panelStyles = css`
  :host {
    --text: light-dark(#191830, #ededf7);
    --muted: light-dark(#5b5a73, #a3a2bd);
    --line: light-dark(#d9d9e6, #303048);
    --wash: light-dark(#5340d812, #a89cff17);
    --accent: light-dark(#5340d8, #a89cff);
    --on-accent: light-dark(#fff, #14112e);
    --error: light-dark(#b3202f, #ff98a0);
    --mono: ui-monospace, SFMono-Regular, Menlo, Consolas, monospace;
    display: block;
    min-width: 0;
    color: var(--text);
    font-size: 12px;
    line-height: 1.4;
    font-variant-numeric: tabular-nums;
    direction: ltr;
  }
  :host([hidden]) {
    display: none;
  }
  * {
    box-sizing: border-box;
    margin: 0;
  }
  :focus-visible {
    outline: 2px solid var(--accent);
    outline-offset: 1px;
  }
  svg {
    display: block;
  }
  text {
    fill: var(--muted);
    font-size: 10px;
  }
  .muted,
  .empty {
    color: var(--muted);
  }
  .empty {
    padding-block: 12px;
  }
  .problem {
    color: var(--error);
  }
`;
