/** Takes the files dropped anywhere on the page, and shows `hint` while one is held over it. */
export function acceptDrops(hint: HTMLElement, open: (...files: File[]) => void): void {
  // Crossing from one element to the next enters the second before it leaves the first.
  let depth = 0;
  const onFileDrag = (
    type: 'dragenter' | 'dragover' | 'dragleave' | 'drop',
    handle?: (files: FileList) => void,
  ): void =>
    addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      handle?.(event.dataTransfer.files);
      hint.hidden = depth === 0;
    });

  onFileDrag('dragenter', () => depth++);
  onFileDrag('dragover');
  onFileDrag('dragleave', () => (depth = Math.max(0, depth - 1)));
  onFileDrag('drop', (files) => {
    depth = 0;
    if (files.length > 0) open(...files);
  });
}
