import { css } from 'lit';

/** The controls' surround, their buttons, and what lies over the picture. */
export const controlsStyles = css`
  :host {
    --accent: var(--mv-accent, #6cc5ff);
    --ink: #0c0e14;
    --wide-target: 32px;
    --target: var(--wide-target);
    position: absolute;
    inset: 0;
    container-type: size;
    color: #fff;
    color-scheme: dark;
    font:
      500 13px/1.35 system-ui,
      sans-serif;
    letter-spacing: normal;
    text-align: start;
    white-space: normal;
    direction: ltr;
    user-select: none;
    -webkit-tap-highlight-color: transparent;
  }
  .player,
  .picture {
    position: absolute;
    inset: 0;
  }
  .picture {
    display: grid;
    place-items: center;
    touch-action: manipulation;
  }
  .resting .picture {
    cursor: none;
  }
  .surround {
    outline: none;
  }
  .player:focus-visible::after {
    content: '';
    position: absolute;
    inset: 0;
    border: 2px solid var(--accent);
    pointer-events: none;
  }
  :is(button, select, input):focus-visible {
    outline: 2px solid #fff;
    outline-offset: -1px;
  }
  svg {
    width: 22px;
    height: 22px;
    flex: none;
    fill: currentColor;
    stroke: currentColor;
    stroke-width: 1.8;
    stroke-linecap: round;
    stroke-linejoin: round;
  }

  .start {
    display: grid;
    place-items: center;
    width: 64px;
    height: 64px;
    border-radius: 50%;
    background: rgb(12 14 20 / 0.7);
    box-shadow: 0 0 0 1px #fff3;
    cursor: pointer;
  }
  .start svg {
    width: 34px;
    height: 34px;
  }
  .spinner {
    width: 36px;
    height: 36px;
    border: 3px solid #fff5;
    border-top-color: #fff;
    border-radius: 50%;
    box-shadow: 0 0 4px #0008;
    animation:
      appear 0.2s 0.4s backwards,
      spin 0.9s linear infinite;
  }
  @keyframes appear {
    from {
      opacity: 0;
    }
  }
  @keyframes spin {
    to {
      rotate: 1turn;
    }
  }

  .top {
    position: absolute;
    inset: 8px 8px auto;
    max-height: max(40px, 100% - var(--target) - 36px);
    display: flex;
    flex-direction: column;
    align-items: start;
    gap: 6px;
    pointer-events: none;
  }
  .notice {
    display: flex;
    align-items: center;
    gap: 4px;
    max-width: 46em;
    padding: 4px 4px 4px 10px;
    border-left: 3px solid #ffc857;
    border-radius: 8px;
    background: rgb(12 14 20 / 0.9);
    font-size: 12px;
    pointer-events: auto;
  }
  .notice span {
    overflow-wrap: anywhere;
    user-select: text;
  }
  .stall {
    padding: 8px 10px;
  }
  .error {
    gap: 8px;
    min-height: 0;
    overflow: auto;
    align-items: safe center;
    border-color: #ff8f8f;
  }
  .top:has(.error):not(:has(.close)) {
    max-height: calc(100% - var(--target) - 16px);
  }
  .error:not(:has(.close)) {
    padding: 8px 10px;
  }

  button,
  select {
    flex: none;
    height: var(--target);
    padding: 0;
    border: 0;
    border-radius: 7px;
    background: none;
    color: inherit;
    font: inherit;
    cursor: pointer;
  }
  .icon {
    display: grid;
    place-items: center;
    width: var(--target);
  }
  .retry {
    padding: 0 10px;
    box-shadow: inset 0 0 0 1px #fff9;
    font-weight: 700;
  }
  select {
    min-width: var(--target);
    padding: 0 7px;
    field-sizing: content;
    appearance: none;
    text-align: center;
  }
  option {
    background: var(--ink);
    color: #fff;
  }
  @media (hover: hover) {
    button:hover,
    select:hover {
      background: #ffffff29;
    }
  }

  @container (width < 280px) {
    mv-legend {
      display: none;
    }
  }
  @container (height < 200px) {
    .start {
      display: none;
    }
  }
  @media (prefers-reduced-motion: reduce) {
    .spinner {
      animation-duration: 0.2s, 3s;
    }
  }
`;
