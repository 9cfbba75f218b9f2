import { css } from 'lit';

export const timelineStyles = css`
  :host {
    --buffer: light-dark(#a36a00, #ffc857);
    --qp: light-dark(#191830, #fff);
    display: flex;
    flex-direction: column;
    container-type: inline-size;
  }
  .I,
  .key {
    --kind: light-dark(#e2552d, #ff8a5c);
  }
  .P {
    --kind: light-dark(#2f6fe0, #5f9bff);
  }
  .B {
    --kind: light-dark(#1fa588, #3cc7a5);
  }
  .other {
    --kind: #8583a0;
  }
  .head,
  .group,
  .legend,
  .legend > span {
    display: flex;
    align-items: center;
  }
  .head {
    flex-wrap: wrap;
    gap: 4px 12px;
    margin-bottom: 2px;
  }
  .group {
    padding: 1px;
    border: 1px solid var(--line);
    border-radius: 7px;
  }
  button {
    min-width: 24px;
    height: 24px;
    padding: 0 8px;
    border: 0;
    border-radius: 5px;
    background: none;
    color: inherit;
    font: inherit;
    cursor: pointer;
  }
  button:hover {
    background: var(--wash);
  }
  button[aria-pressed='true'] {
    background: var(--accent);
    color: var(--on-accent);
  }
  button[aria-disabled='true'] {
    opacity: 0.4;
    cursor: default;
  }
  .readout {
    flex: 1 1 0;
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
  .legend {
    gap: 8px;
    margin-left: auto;
    color: var(--muted);
  }
  .legend > span {
    gap: 4px;
  }
  .swatch {
    width: 9px;
    height: 9px;
    border-radius: 2px;
    background: var(--kind);
  }
  .swatch.line {
    height: 2px;
    background: var(--qp);
  }
  @container (width < 760px) {
    .head {
      column-gap: 6px;
    }
    .readout {
      font-size: 11px;
    }
    .wordy {
      display: none;
    }
  }
  @container (width < 520px) {
    .readout {
      flex-basis: 100%;
      order: 1;
    }
  }
  .charts {
    flex: 1 1 156px;
    min-height: 0;
    contain: size;
    border-radius: 4px;
    cursor: pointer;
    touch-action: pan-y;
    user-select: none;
  }
  .bar {
    fill: var(--kind);
  }
  .unshown {
    opacity: 0.35;
  }
  .again {
    fill: none;
    stroke: currentColor;
  }
  .showing {
    stroke-dasharray: 3 2;
  }
  .swatch.again {
    box-sizing: border-box;
    border: 1px solid;
    border-radius: 50%;
    background: none;
  }
  .grid {
    stroke: var(--line);
  }
  .qp {
    fill: none;
    stroke: var(--qp);
    stroke-linecap: round;
    stroke-linejoin: round;
    stroke-opacity: 0.45;
  }
  .qp.dots {
    stroke-width: 3.5;
    stroke-opacity: 0.9;
  }
  polyline.buffer {
    fill: none;
    stroke: var(--buffer);
    stroke-linejoin: round;
  }
  .swatch.line.buffer {
    background: var(--buffer);
  }
  .finding {
    fill: var(--error);
  }
  .charts {
    position: relative;
  }
  .findings {
    position: absolute;
    top: 0;
    right: 6px;
    max-width: min(60em, 75%);
    max-height: 100%;
    overflow: hidden;
    padding: 2px 6px;
    border-radius: 6px;
    background: light-dark(#fff, #14112e);
    box-shadow: 0 0 0 1px var(--error);
    pointer-events: none;
  }
  .provisional {
    stroke-dasharray: 2 3;
  }
  .hovered,
  .track {
    fill: var(--wash);
  }
  .current,
  .window {
    fill: var(--accent);
    fill-opacity: 0.16;
    stroke: var(--accent);
  }
  .reference,
  .cursor {
    fill: none;
    stroke: var(--accent);
    stroke-width: 1.4;
  }
  .arrowhead {
    fill: var(--accent);
  }
  .status {
    display: flex;
    align-items: center;
    gap: 6px;
    color: var(--muted);
  }
  progress {
    width: 56px;
    height: 4px;
    border: 0;
    border-radius: 2px;
    overflow: hidden;
    appearance: none;
    background: var(--line);
  }
  progress::-webkit-progress-bar {
    background: none;
  }
  progress::-webkit-progress-value {
    background: var(--accent);
  }
  progress::-moz-progress-bar {
    background: var(--accent);
  }
`;
