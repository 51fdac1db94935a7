/** What a browser is shown when the game does not answer its request. */
import { encodeUtf8 } from '../../host/text/utf8.ts';
import { stripMarkup } from '../values/markup.ts';
import type { World } from '../world/world.ts';
import { screenText } from './screens.ts';

const escaped = (text: string): string => text.replace(/[&<>"]/g, (sign) => `&#${sign.charCodeAt(0)};`);

function usualPage({ config }: World): string {
  const [name, site] = [config.mud_name, config.mud_url].map(escaped);
  const hasSite = /^https?:/.test(site);
  const advice = hasSite
    ? `Its website is <a href="${site}">${site}</a>.`
    : 'To play, connect to this address with a MUSH client.';
  return [
    '<!DOCTYPE html>',
    `<title>${name}</title>`,
    ...(hasSite ? [`<meta http-equiv="refresh" content="5; url=${site}">`] : []),
    `<h1>${name}</h1>`,
    `<p>This is the port of a text game. ${advice}</p>\n`,
  ].join('\n');
}

/** The whole response, as bytes. */
export function landingResponse(world: World): string {
  const page = encodeUtf8(
    stripMarkup(screenText(world, { descriptor: -1, player: undefined }, 'index_html') ?? usualPage(world)),
  );
  const headers = ['Content-Type: text/html; charset=utf-8', 'Cache-Control: no-cache', 'Connection: close'];
  return ['HTTP/1.1 200 OK', ...headers, `Content-Length: ${page.length}`, '', page].join('\r\n');
}
