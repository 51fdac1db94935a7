// Runs after `npm install` in a checkout, before `npm pack`, and when npm installs the package from git.
import { readFileSync } from 'node:fs';

/**
 * For `npm install -g git+URL`, npm gives its temporary clone no dependencies, and then links to that clone and
 * deletes it. So building here would not help, and the user is told what does.
 */
function advice() {
  const { name, version } = JSON.parse(readFileSync('package.json', 'utf8'));
  const url = process.env._PACOTE_NO_PREPARE_?.split('\n').at(-1);
  if (url === undefined) return 'Stampede cannot be built without its dependencies. Run `npm ci` in this folder first.';
  return `npm cannot build a package from git while it installs it globally. Run these two commands instead:

  npm pack ${url}
  npm install -g ./${name}-${version}.tgz
`;
}

try {
  await import('acorn');
} catch {
  console.error(advice());
  process.exit(1);
}
await import('./build.js');
