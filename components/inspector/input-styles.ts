import { css } from 'lit';

/** Buttons, menus and keys, in the inspector's shell and its explanation. */
export const inputStyles = css`
  button,
  select,
  input[type='number'] {
    flex: none;
    height: var(--target);
    padding: 0 9px;
    border: 1px solid var(--line);
    border-radius: 7px;
    background: var(--card);
    color: inherit;
    font: inherit;
    white-space: nowrap;
  }
  button {
    display: inline-flex;
    align-items: center;
    justify-content: center;
    gap: 4px;
    font-weight: 600;
    cursor: pointer;
  }
  button.icon {
    width: var(--target);
    padding: 0;
  }
  button.quiet {
    border-color: transparent;
    background: none;
  }
  button svg {
    width: 18px;
    height: 18px;
    fill: currentColor;
    stroke: currentColor;
    stroke-width: 1.8;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
  input {
    accent-color: var(--accent);
  }
  @media (hover: hover) {
    button:enabled:hover {
      background: var(--wash);
    }
  }
  button[aria-pressed='true']:is(:enabled:hover, *) {
    border-color: var(--accent);
    background: var(--accent);
    color: var(--on-accent);
  }
  :disabled {
    opacity: 0.45;
    cursor: default;
  }
  kbd {
    display: inline-block;
    min-width: 19px;
    padding: 0 4px;
    border: 1px solid var(--line);
    border-bottom-width: 2px;
    border-radius: 5px;
    color: var(--muted);
    font: 11px/16px var(--mono);
    text-align: center;
  }
  @media (forced-colors: active) {
    [aria-pressed='true'],
    [aria-selected='true'] {
      border: 2px solid Highlight;
    }
  }
`;
