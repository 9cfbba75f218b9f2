import { css } from 'lit';

/** How the inspector's parts look. `layoutStyles` places them. */
export const inspectorStyles = css`
  :host {
    --card: light-dark(#fff, #191929);
    --target: 28px;
    container-type: inline-size;
    font-family: system-ui, sans-serif;
    font-style: normal;
    font-weight: 400;
    letter-spacing: normal;
    text-align: start;
    text-transform: none;
    white-space: normal;
  }
  slot {
    object-fit: contain;
  }

  .top,
  .about,
  .extras,
  .toolbar,
  .group,
  .figures,
  .figures div,
  .coding,
  label {
    display: flex;
    align-items: center;
  }
  .about {
    gap: 6px;
  }
  .number {
    gap: 6px;
    font-size: 13px;
    font-weight: 650;
  }
  .number input {
    width: 64px;
    padding-inline: 8px 3px;
  }
  .coding {
    gap: 7px;
    margin-left: 4px;
  }
  .type {
    width: 22px;
    border-radius: 6px;
    background: var(--wash);
    color: var(--accent);
    line-height: 22px;
    text-align: center;
  }
  .format {
    flex-basis: 100%;
    padding-top: 2px;
    white-space: normal;
  }
  .extras {
    flex-wrap: wrap;
    justify-content: space-between;
    gap: 0 6px;
    padding: 4px 8px 4px 14px;
    border-top: 1px solid var(--line);
    font-size: 11px;
    white-space: nowrap;
  }
  .figures {
    gap: 8px;
    min-height: 22px;
  }
  .figures div {
    gap: 4px;
  }
  dt {
    color: var(--muted);
  }
  dd {
    font-weight: 600;
  }
  .exports button {
    gap: 0;
    padding-inline: 4px;
  }

  .group {
    gap: 4px;
  }
  .group.exports,
  .group.window {
    gap: 0;
  }
  .switches {
    gap: 3px;
  }
  .fold svg {
    width: 20px;
    height: 20px;
    stroke-width: 1.5;
  }
  .switches button {
    min-width: 30px;
    padding: 0 5px;
    font-size: 11px;
  }
  select {
    padding-inline: 5px 2px;
  }
  .toolbar select.tools {
    flex: none;
    max-width: 124px;
  }
  .toolbar select {
    max-width: 100px;
    text-overflow: ellipsis;
  }
  .zoom {
    width: 38px;
    padding: 0;
  }

  .screen {
    --mv-accent: #b9afff;
    background: #0c0e14;
    color: #fff;
  }
  mv-stage {
    background: #05060a;
  }
  .messages {
    position: absolute;
    inset: 8px 8px auto;
    pointer-events: none;
  }
  .message {
    display: flex;
    align-items: center;
    width: fit-content;
    max-width: min(100%, 46em);
    min-height: 36px;
    padding: 4px 4px 4px 10px;
    border-left: 3px solid #ffc857;
    border-radius: 8px;
    background: #1d2029;
    overflow-wrap: anywhere;
    pointer-events: auto;
  }
  .stall {
    padding-right: 10px;
  }
  .failure {
    gap: 6px;
    border-color: #ff8f8f;
  }
  .failure button {
    flex: none;
    background: none;
  }

  mv-timeline {
    padding: 6px 10px 4px;
    box-shadow: 0 -1px var(--line);
  }

  [role='tablist'] {
    display: flex;
    padding: 0 8px;
    border-bottom: 1px solid var(--line);
    box-shadow: 0 -1px var(--line);
  }
  [role='tab'] {
    flex: 1;
    height: 36px;
    padding: 0 4px;
    border: 0;
    border-radius: 0;
    color: var(--muted);
    font-size: 13px;
  }
  [role='tab'][aria-selected='true'] {
    box-shadow: inset 0 -2px var(--accent);
    color: var(--text);
  }
  [role='tab']:focus-visible,
  [role='tabpanel']:focus-visible {
    outline-offset: -2px;
  }
  [role='tabpanel'] {
    padding: 10px 14px;
    overflow: auto;
    scrollbar-width: thin;
  }
  mv-syntax-tree {
    max-width: 640px;
    height: 100%;
  }

  @media (pointer: coarse) {
    :host {
      --target: 34px;
    }
  }
  @container (width < 370px) {
    .coding {
      display: none;
    }
  }
`;
