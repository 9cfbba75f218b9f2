import { css } from 'lit';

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
  .shell {
    display: grid;
    grid-template: 'head' 'toolbar' 'screen' 'side' 'timeline' / minmax(0, 1fr);
    overflow: hidden;
    border: 1px solid var(--line);
    border-radius: inherit;
    outline: none;
    background: var(--card);
  }
  slot {
    object-fit: contain;
  }

  .head,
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
  .head {
    grid-area: head;
    flex-wrap: wrap;
    gap: 4px 12px;
    padding: 7px 8px 7px 12px;
    border-bottom: 1px solid var(--line);
    white-space: nowrap;
  }
  .about {
    flex: 1 1 0;
    gap: 8px;
    min-width: 0;
  }
  .number {
    gap: 8px;
    font-size: 13px;
    font-weight: 650;
  }
  .number input {
    width: 70px;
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
    display: none;
    margin-left: 8px;
    overflow: hidden;
    text-overflow: ellipsis;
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

  .toolbar {
    grid-area: toolbar;
    flex-wrap: wrap;
    justify-content: space-between;
    gap: 6px 12px;
    padding: 8px 12px;
  }
  .group {
    gap: 4px;
  }
  .group.exports {
    gap: 0;
  }
  .switches {
    flex: 1 1 auto;
    flex-wrap: wrap;
  }
  .switches button {
    min-width: 34px;
    padding: 0 7px;
    font-size: 11px;
    letter-spacing: 0.03em;
  }
  select {
    padding-inline: 5px 2px;
  }
  .zoom {
    width: 44px;
    padding: 0;
  }

  .screen {
    --mv-accent: #b9afff;
    position: relative;
    grid-area: screen;
    display: flex;
    flex-direction: column;
    min-height: 0;
    background: #0c0e14;
    color: #fff;
  }
  mv-stage {
    width: 100%;
    min-height: 260px;
    max-height: 70vh;
    aspect-ratio: var(--ratio);
    background: #05060a;
  }
  mv-legend {
    flex: none;
    min-height: 32px;
    padding-inline: 4px;
    align-content: center;
  }
  mv-controls {
    flex: none;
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
  .failure {
    padding-right: 10px;
    border-color: #ff8f8f;
  }

  mv-timeline {
    grid-area: timeline;
    padding: 8px 12px;
    border-top: 1px solid var(--line);
  }

  .side {
    grid-area: side;
    display: flex;
    flex-direction: column;
    min-height: 0;
  }
  [role='tablist'] {
    display: flex;
    padding: 0 8px;
    border-bottom: 1px solid var(--line);
  }
  [role='tab'] {
    flex: 1;
    height: 43px;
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
    max-height: 460px;
    padding: 12px 14px;
    overflow: auto;
    scrollbar-width: thin;
  }
  [role='tabpanel']:has(mv-syntax-tree) {
    height: 460px;
  }
  mv-syntax-tree {
    height: 100%;
  }

  @media (pointer: coarse) {
    :host {
      --target: 36px;
    }
  }
  @container (width >= 600px) {
    .format {
      display: block;
    }
  }
  @container (width >= 900px) {
    .shell {
      grid-template:
        'head head' auto
        'toolbar side' auto
        'screen side' minmax(0, 1fr)
        'timeline side' auto / minmax(0, 1fr) clamp(340px, 27cqw, 430px);
      height: var(--mv-inspector-height, clamp(760px, 100vh - 32px, 1100px));
      min-height: 560px;
    }
    mv-stage {
      flex: 1;
      min-height: 0;
      max-height: none;
      aspect-ratio: auto;
    }
    mv-timeline {
      border-top: 0;
    }
    .side {
      border-left: 1px solid var(--line);
    }
    [role='tabpanel'] {
      flex: 1 1 0;
      min-height: 0;
      max-height: none;
    }
  }
`;
