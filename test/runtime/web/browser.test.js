import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import t from 'tap';
import { TEXTDUMP } from '../moo/server/harness.js';
import { CHROMIUM, openBrowser, serveWeb, visit } from './browser.js';

const START = fileURLToPath(new URL('../../../dist/start.js', import.meta.url));
const PHONE = { viewport: { width: 360, height: 640 }, isMobile: true, hasTouch: true };

if (CHROMIUM === undefined) {
  console.error('Skipping the tests of the browser client: there is no chromium on the PATH, and CHROMIUM is not set.');
  t.plan(0, 'there is no Chromium');
  process.exit();
}
const browser = await openBrowser();
t.teardown(() => browser.close());

const styleOf = (locator, name) => locator.evaluate((node, key) => getComputedStyle(node)[key], name);

t.test('npm start says where to play, and a first verb can be written there', async (t) => {
  const { url, logged } = await serveWeb(t, [], { program: [START], cwd: t.testdir() });
  const [login, password] = await logged(/connect Wizard (\w+)\n/);
  const { page, log, command, types, pastes, sees, problems } = await visit(t, browser, url);
  await sees('Welcome to Stampede.');
  await command.fill(login.trim());
  t.equal(await styleOf(command, 'webkitTextSecurity'), 'disc', 'a password is hidden while it is typed');
  await command.press('Enter');
  await sees('*** Connected ***');
  const verb = ['@verb lamp:rub this none none', '@program lamp:rub', 'player:tell("The ", this.name, " glows.")', '.'];
  await pastes(['@create $thing named lamp', ...verb, ''].join('\r\n'), 'Verb programmed.');
  await types('rub lamp', 'The lamp glows.');
  await types('say Zażółć 日本語 🐎', 'Zażółć 日本語 🐎');
  t.notMatch(await log.innerHTML(), password, 'and afterwards');

  await command.fill('a draft');
  const recalled = [];
  for (const key of ['Up', 'Up', 'Down', 'Down']) {
    await command.press(`Arrow${key}`);
    recalled.push(await command.inputValue());
  }
  t.same(recalled, ['say Zażółć 日本語 🐎', 'rub lamp', 'say Zażółć 日本語 🐎', 'a draft']);
  for (let count = 0; count < 9; count++) await command.press('ArrowUp');
  t.match(await command.inputValue(), /^@create/, 'the history has no password');
  await command.press('Alt+2');
  t.equal(await page.locator('[aria-live=assertive]').textContent(), 'The lamp glows.', 'a line can be heard again');

  await types('@edit lamp:rub +local');
  const editor = page.getByRole('textbox', { name: 'lamp:rub' });
  await editor.fill((await editor.inputValue()).replace('glows', 'hums'));
  await editor.press('Control+s');
  await types('rub lamp', 'The lamp hums.');
  t.same(problems, []);
});

t.test('a MOO', async (t) => {
  const world = join(t.testdir({ 'test.db': TEXTDUMP }), 'test.db');
  const server = await serveWeb(t, [world]);
  const { page, log, command, status, types, sees, problems } = await visit(t, browser, server.url);
  await types('connect #2', '*** Connected ***');
  let evaluations = 0;
  const run = (code) => types(`;${code}; return "done ${++evaluations}"`, `"done ${evaluations}"`);
  const tell = (...lines) =>
    run(lines.map((line) => `notify(player, strsub(${JSON.stringify(line)}, "^", chr(27)))`).join('; '));
  const shown = (text) => log.getByText(text, { exact: true });

  t.test('colour', async (t) => {
    await tell('^[31mred^[1mbright^[0;38;5;208mindexed^[38;2;1;2;3;48:2::4:5:6mtrue', 'still^[m^[2J^]0;title^\\ plain');
    const colors = await Promise.all(['red', 'bright', 'indexed', 'true'].map((text) => styleOf(shown(text), 'color')));
    t.same(colors, ['rgb(229, 96, 92)', 'rgb(255, 133, 128)', 'rgb(255, 135, 0)', 'rgb(1, 2, 3)']);
    t.equal(await styleOf(shown('still'), 'backgroundColor'), 'rgb(4, 5, 6)');
    t.equal(await shown('still plain').count(), 1, 'other sequences are dropped');
  });

  t.test('text stays text, and only web addresses are links', async (t) => {
    const markup = '<img src=x onerror=alert(1)><a href="javascript:alert(1)">x</a> javascript:alert(1)';
    // Text in colour takes another way onto the page.
    await tell(
      markup,
      `^[31m${markup}^[m`,
      'See (https://example.org/a_(b)?c=1&d), or http://example.org/"onclick="alert(1).',
    );
    t.equal(await shown(markup).count(), 2);
    const links = await log.locator('a').evaluateAll((all) => all.map(({ href, rel }) => `${href} ${rel}`));
    t.same(links, ['https://example.org/a_(b)?c=1&d noopener noreferrer', 'http://example.org/ noopener noreferrer']);
    t.equal(await log.locator('img').count(), 0);
  });

  t.test('a password that the world asks for', async (t) => {
    const echo = (on) => `set_connection_option(player, "client-echo", ${on})`;
    await types(`;notify(player, "Word: ", 0, 1); ${echo(0)}; word = read(); ${echo(1)}; return length(word) * 111`);
    await page.locator('input[type=password]:focus').waitFor();
    await page.keyboard.type('sesame\n');
    await sees('=> 666');
    await command.waitFor();
    t.notMatch(await log.innerHTML(), 'sesame');
  });

  t.test('local editing', async (t) => {
    const upload = ';got = {}; while ((line = read()) != ".") got = {@got, line}; endwhile return got';
    await tell(`#$# edit name: lamp:rub upload: ${upload}`, 'return 1;', '..dotted', '.');
    const editor = page.getByRole('textbox', { name: 'lamp:rub' });
    t.equal(await editor.inputValue(), 'return 1;\n.dotted');
    t.equal(await shown('return 1;').count(), 0);
    await editor.fill('return "é";\n\n.');
    await tell('#$# edit name: second upload: look', '.');
    await page.getByRole('button', { name: 'Save' }).click();
    await sees('=> {"return \\"é\\";", "", ".."}');
    await editor.press('Escape');
    await page.getByRole('textbox', { name: 'second' }).press('Escape');
    await page.locator('#command:focus').waitFor();
  });

  t.test('scrollback is bounded, and stays where it is being read', async (t) => {
    await run('for n in [1..5200] notify(player, tostr("n", n)); endfor');
    await shown('n1').waitFor({ state: 'detached' });
    const wizard = await visit(t, browser, server.url);
    await wizard.types('connect #3', '*** Connected ***');
    await types(';boot_player(#3); return "booted"', '"booted"');
    await wizard.status('Disconnected');
    await types(
      ';fork (0) while (!(#3 in connected_players())) suspend(0.05); endwhile notify(player, "news"); endfork return "set"',
      '"set"',
    );
    await command.press('PageUp');
    await wizard.types('');
    await wizard.status('Connected');
    await wizard.types('connect #3');
    await page.getByRole('button', { name: 'New text below' }).click();
    t.ok(await log.evaluate((node) => node.scrollHeight - node.scrollTop - node.clientHeight < 2));
  });

  t.test('it comes back when the server does', async (t) => {
    await server.stop();
    await status('Reconnecting…');
    await types('kept');
    await serveWeb(t, [world, '--web-port', server.webPort]);
    await status('Connected');
    t.equal(await command.inputValue(), 'kept');
    await command.press('Enter');
    await sees('login: {"kept"}');
    t.same(problems, []);
  });
});

t.test('a MUSH, on a phone', async (t) => {
  const { url } = await serveWeb(t, ['--mush']);
  const { page, log, command, types, sees, problems } = await visit(t, browser, url, PHONE);
  await sees('Type "connect');
  await command.fill('create Ann secret');
  await page.getByRole('button', { name: 'Send' }).tap();
  await sees('You are in Room Zero.');
  await types('think [strlen(café)] [ucstr(café)]', '4 CAFÉ');
  await types('think client: [first(terminfo(me))] [width(me)]', 'client:');
  t.match(await log.innerText(), /client: Stampede-web [345]\d$/, 'the game is told the size of the screen');
  await types('@set me=XTERM256\nthink [ansi(+orange,warm)] [repeat(x,500)]', 'xxxx');
  t.equal(await styleOf(log.getByText('warm', { exact: true }), 'color'), 'rgb(255, 175, 0)');
  t.ok(await log.evaluate((node) => node.scrollWidth <= 360), 'long words wrap');
  await page.getByRole('button', { name: 'Earlier command' }).tap();
  t.match(await command.inputValue(), /^@set/);
  t.same(problems, []);
});

t.test('a MUSH with --unicode', async (t) => {
  const { url } = await serveWeb(t, ['--mush', '--unicode']);
  const { log, types } = await visit(t, browser, url);
  await types('connect one', 'Room Zero');
  await types('think [ucstr(żółć)] [strlen(日本🐎)] 🐎 done', 'done');
  t.match(await log.innerText(), /ŻÓŁĆ 3 🐎 done$/);
});
