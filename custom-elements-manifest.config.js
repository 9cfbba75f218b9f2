const toBuiltPath = (path) => `dist/lib/${path.replace(/^\//, '').replace(/\.ts$/, '.js')}`;
const isPublic = ({ name, privacy }) => privacy !== 'private' && !name.startsWith('#');

/** Has the manifest describe the built modules, and only their public members. */
const describeBuild = {
  name: 'describe-build',
  packageLinkPhase({ customElementsManifest: manifest }) {
    const rewrite = (key, value) => {
      if (key === 'path' || key === 'module') return toBuiltPath(value);
      return key === 'members' ? value.filter(isPublic) : value;
    };
    manifest.modules = JSON.parse(JSON.stringify(manifest.modules, rewrite));
    // The analyzer does not see through defineElement().
    for (const { path, declarations, exports } of manifest.modules) {
      for (const { name, tagName } of declarations.filter((declaration) => declaration.tagName)) {
        exports.push({ kind: 'custom-element-definition', name: tagName, declaration: { name, module: path } });
      }
    }
  },
};

export default {
  globs: ['components/mv-video.ts', 'components/media-*.ts'],
  outdir: 'dist',
  packagejson: false,
  plugins: [describeBuild],
};
