// Makes all of test/fixtures but old-x264, with the other programs named *-fixtures. Needs ffmpeg with libx264, libx265
// and libvpx.

// In this order, since some cut or repack what an earlier one made.
await import('./hevc-fixtures.js');
await import('./avc-fixtures.js');
await import('./mpeg-fixtures.js');
await import('./display-fixtures.js');
await import('./interleaved-fixtures.js');
await import('./playlist-fixtures.js');
