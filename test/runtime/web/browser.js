/** Headless Chromium, a served world, and a player who uses the page as a person would. */
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { STAMPEDE } from '../../harness/command.js';
import { launch, SERVE_FLAGS } from '../../harness/serve.js';

const candidates = (process.env.PATH ?? '')
  .split(delimiter)
  .flatMap((folder) => ['chromium', 'chromium-browser'].map((name) => join(folder, name)));

/** The program's path, if there is one. */
export const CHROMIUM = process.env.CHROMIUM ?? candidates.find((path) => existsSync(path));

const OFFLINE = [
  '--disable-gpu',
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1',
];

export async function openBrowser() {
  const { chromium } = await import('playwright-core');
  return chromium.launch({ executablePath: CHROMIUM, args: OFFLINE, timeout: 0 });
}

/** `program` is the script and its first words. A later `--web-port` among `args` takes the place of ours. */
export async function serveWeb(t, args, { program = [STAMPEDE, 'serve'], ...options } = {}) {
  const server = launch(t, [...program, ...SERVE_FLAGS, '--web-port', '0', ...args], options);
  const [, url, webPort] = await server.logged(/open (https?:\/\/localhost:(\d+)\/)\n/);
  return { ...server, url, webPort };
}

/** `problems` collects the page's errors and its requests to other places. */
export async function visit(t, browser, url, options = {}) {
  const context = await browser.newContext(options);
  t.teardown(() => context.close());
  context.setDefaultTimeout(90_000);
  const page = await context.newPage();
  const problems = [];
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => /Content Security Policy/.test(message.text()) && problems.push(message.text()));
  page.on('request', (request) => request.url().startsWith(url) || problems.push(request.url()));
  await page.goto(url);
  const log = page.getByRole('log');
  const command = page.getByRole('textbox', { name: 'Command' });
  const status = (text) => page.getByRole('status').getByText(text, { exact: true }).waitFor();
  await status('Connected');
  /** Waits for a line of the world's own, which an echo of what was typed is not. */
  const sees = (text) => log.locator('> div:not(:has(.typed))', { hasText: text }).last().waitFor();
  const types = async (text, reply) => {
    await command.fill(text);
    await command.press('Enter');
    if (reply !== undefined) await sees(reply);
  };
  const pastes = async (text, reply) => {
    await context.grantPermissions(['clipboard-read', 'clipboard-write']);
    await page.evaluate((copied) => navigator.clipboard.writeText(copied), text);
    await command.press('ControlOrMeta+v');
    await command.press('Enter');
    await sees(reply);
  };
  return { pastes, page, log, command, status, sees, types, problems };
}
