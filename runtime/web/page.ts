/** Serves the browser client. Its files are built into this module, so that a bundle has them too. */
import { createHash } from 'node:crypto';
import type { RequestListener } from 'node:http';

/** The build defines it, as JSON: the text of each built file of `client/`, by name. */
declare const WEB_CLIENT: string;

const TYPES = new Map([
  ['html', 'text/html'],
  ['js', 'text/javascript'],
  ['css', 'text/css'],
  ['svg', 'image/svg+xml'],
]);

/** Even if a world's text were taken for markup, it could run nothing and load nothing. */
const POLICY = [
  "default-src 'none'",
  ...['script', 'style', 'img', 'connect'].map((kind) => `${kind}-src 'self'`),
  ...['base-uri', 'form-action', 'frame-ancestors'].map((kind) => `${kind} 'none'`),
  "require-trusted-types-for 'script'",
].join('; ');

const files = new Map(
  Object.entries<string>(JSON.parse(WEB_CLIENT)).map(([name, text]) => {
    const headers = {
      'Content-Type': `${TYPES.get(name.slice(name.lastIndexOf('.') + 1))}; charset=utf-8`,
      'Content-Length': Buffer.byteLength(text),
      'Content-Security-Policy': POLICY,
      'X-Content-Type-Options': 'nosniff',
      'Referrer-Policy': 'no-referrer',
      'Cache-Control': 'no-cache',
      ETag: `"${createHash('sha256').update(text).digest('base64url')}"`,
    };
    return [name === 'index.html' ? '/' : `/${name}`, { text, headers }];
  }),
);

export const respondWithPage: RequestListener = ({ method, url = '', headers }, response) => {
  const file = files.get(url.split('?')[0]);
  if (file === undefined) response.writeHead(404, { 'Content-Type': 'text/plain' }).end('There is no such page.\n');
  else if (method !== 'GET' && method !== 'HEAD') response.writeHead(405, { Allow: 'GET, HEAD' }).end();
  else if (headers['if-none-match'] === file.headers.ETag) response.writeHead(304, file.headers).end();
  else response.writeHead(200, file.headers).end(file.text);
};
