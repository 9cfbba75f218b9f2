import { css } from 'lit';

/** The bar with its sliders, and what it moves to its menu as it gets narrower. It builds on `controlsStyles`. */
export const controlBarStyles = css`
  .bar {
    position: absolute;
    inset: auto 0 0;
    padding: 22px 8px 6px;
    background: linear-gradient(transparent, rgb(8 10 14 / 0.66) 45%, rgb(8 10 14 / 0.86));
    transition: opacity 0.2s;
    pointer-events: none;
  }
  .bar > * {
    pointer-events: auto;
  }
  .resting .bar:not(:has(:focus-visible, select:focus)) {
    opacity: 0;
  }
  .resting .bar > * {
    pointer-events: none;
  }
  .row,
  .movable,
  .layers {
    display: flex;
    align-items: center;
    gap: 2px;
  }

  .overlays {
    min-width: 0;
  }
  .more,
  .menu,
  .menu .movable {
    display: none;
  }
  .menu {
    position: absolute;
    right: 8px;
    bottom: calc(var(--target) + 8px);
    box-sizing: border-box;
    max-width: calc(100cqw - 16px);
    max-height: calc(100cqh - var(--target) - 12px);
    overflow: auto;
    border-radius: 10px;
    background: rgb(12 14 20 / 0.96);
    box-shadow: 0 0 0 1px #fff3;
  }
  .menu .movable {
    margin: 2px 4px 2px 12px;
  }
  .menu span {
    flex: 1;
    padding-right: 12px;
  }
  .menu .layers {
    max-width: none;
  }
  label {
    cursor: pointer;
  }

  .picker {
    position: relative;
    height: var(--target);
  }
  .picker.on {
    color: var(--accent);
  }
  .picker select {
    position: absolute;
    width: 100%;
    color: transparent;
  }

  .time {
    flex: 1 0 auto;
    padding: 0 6px;
    white-space: nowrap;
    font-variant-numeric: tabular-nums;
  }
  .duration,
  .index {
    color: #d0d5df;
  }
  .index {
    margin-left: 10px;
  }
  .live::before {
    content: '';
    display: inline-block;
    width: 8px;
    height: 8px;
    margin-right: 6px;
    border-radius: 50%;
    background: #ff5c5c;
  }

  .layers {
    flex: 0 1 auto;
    gap: 4px;
    max-width: 40cqw;
    margin-right: 2px;
    padding: 3px;
    overflow-x: auto;
    scrollbar-width: none;
  }
  .layers button {
    height: calc(var(--target) - 6px);
    min-width: 34px;
    padding: 0 6px;
    box-shadow: inset 0 0 0 1px #fff6;
    font-size: 11px;
    font-weight: 700;
    letter-spacing: 0.04em;
  }
  .layers [aria-pressed='true']:is(:hover, *) {
    background: var(--accent);
    box-shadow: none;
    color: var(--ink);
  }
  .layers [aria-pressed='true']:focus-visible {
    outline-offset: 1px;
  }
  .layers [aria-disabled='true'] {
    opacity: 0.45;
    cursor: not-allowed;
  }

  input {
    --thumb: 12px;
    --filled-to: calc(var(--thumb) / 2 + var(--filled) * (100% - var(--thumb)));
    --buffered-to: calc(var(--buffered, 0) * 100%);
    height: 24px;
    margin: 0;
    border-radius: 6px;
    appearance: none;
    cursor: pointer;
    touch-action: pan-y;
    background: linear-gradient(90deg, var(--fill) var(--filled-to), #fff8 0 var(--buffered-to), #ffffff40 0) center /
      100% 4px no-repeat;
  }
  input::-webkit-slider-thumb {
    width: var(--thumb);
    height: var(--thumb);
    border-radius: 50%;
    background: #fff;
    box-shadow: 0 0 3px #0009;
    appearance: none;
  }
  input::-moz-range-thumb {
    width: var(--thumb);
    height: var(--thumb);
    border: 0;
    border-radius: 50%;
    background: #fff;
  }
  .position {
    --fill: var(--accent);
    display: block;
    width: calc(100% - 12px);
    margin: 0 6px -2px;
  }
  .position:disabled {
    opacity: 0.5;
    cursor: default;
  }
  .volume {
    --fill: #fff;
    flex: none;
    width: 64px;
    margin-right: 6px;
  }

  @media (pointer: coarse) {
    :host {
      --wide-target: 40px;
    }
    input {
      --thumb: 16px;
    }
    .volume {
      display: none;
    }
  }
  @container (width < 780px) {
    .row:has(.choice) .index {
      display: none;
    }
  }
  @container (width < 680px) {
    .row:has(.choice) .volume,
    .index {
      display: none;
    }
  }
  @container (width < 600px) {
    .volume {
      display: none;
    }
  }
  @container (width < 560px) {
    .player .row > :is(.speed, .inspector, .choice) {
      display: none;
    }
    .player :is(.more, .menu) {
      display: grid;
    }
    .player .menu :is(.speed, .inspector, .choice) {
      display: flex;
    }
  }
  @container (width < 520px) {
    .row > .overlays {
      display: none;
    }
    .menu .overlays {
      display: flex;
    }
  }
  @container (width < 420px) {
    .surround {
      --target: min(var(--wide-target), 36px);
    }
    .row > :is(.speed, .choice) {
      display: none;
    }
    .more,
    .menu {
      display: grid;
    }
    .menu :is(.speed, .choice) {
      display: flex;
    }
  }
  @container (width < 360px) {
    .row > .steps {
      display: none;
    }
    .menu .steps {
      display: flex;
    }
  }
  @container (width < 290px) {
    .surround {
      --target: 32px;
    }
    .row > .loudness {
      display: none;
    }
    .menu .loudness {
      display: flex;
    }
  }
  @container (width < 240px) {
    .bar {
      padding-inline: 0;
    }
    .row:has(.retry) > .play,
    .duration,
    .menu span {
      display: none;
    }
  }
  :host([docked]) {
    position: relative;
    display: block;
    container-type: inline-size;
  }
  :host([docked]) .bar {
    position: static;
    padding-top: 0;
    background: none;
  }
  @media (prefers-reduced-motion: reduce) {
    .bar {
      transition: none;
    }
  }
  @media (forced-colors: active) {
    .bar {
      background: Canvas;
    }
    input {
      appearance: auto;
    }
    .layers [aria-pressed='true'] {
      border: 2px solid Highlight;
    }
  }
`;
