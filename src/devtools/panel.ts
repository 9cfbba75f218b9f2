/// <reference types="chrome" />

import './mv-devtools-panel.js';

function followTheme(theme: string): void {
  document.documentElement.style.colorScheme = theme === 'dark' ? 'dark' : 'light';
}

followTheme(chrome.devtools.panels.themeName);
chrome.devtools.panels.setThemeChangeHandler(followTheme);
