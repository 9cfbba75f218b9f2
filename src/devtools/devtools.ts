/// <reference types="chrome" />

chrome.devtools.panels.create('mv-video', '', 'panel.html');
