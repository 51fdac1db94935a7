import { existsSync, readdirSync, readFileSync } from 'node:fs';
import t from 'tap';
import { stampede } from './harness/command.js';
import { PAGE as COMMANDS, reference } from './tools/cli-reference.js';

const TOP = new URL('..', import.meta.url);
const PAGES = ['README.md', ...readdirSync(new URL('docs', TOP)).map((name) => `docs/${name}`)].filter((name) =>
  name.endsWith('.md'),
);

const proseOf = (url) => readFileSync(url, 'utf8').replace(/^```.*?^```$/gms, '');

/** As GitHub makes them from headings. */
const anchorsOf = (url) =>
  Array.from(proseOf(url).matchAll(/^#+ (.*)$/gm), ([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

function linksOf(page) {
  const url = new URL(page, TOP);
  const links = proseOf(url)
    .replace(/`[^`\n]*`/g, '')
    .matchAll(/\]\(([^)\s]+)\)/g);
  return Array.from(links, ([, link]) => new URL(link, url)).filter(({ protocol }) => protocol === 'file:');
}

t.test('every relative link and anchor resolves', async (t) => {
  const resolves = (link) => existsSync(link) && (link.hash === '' || anchorsOf(link).includes(link.hash.slice(1)));
  for (const page of PAGES)
    t.same(
      linksOf(page)
        .filter((link) => !resolves(link))
        .map(String),
      [],
      page,
    );
});

t.test('the README leads to every page', async (t) => {
  const linked = linksOf('README.md').map(({ pathname }) => pathname);
  t.same(
    PAGES.slice(1).filter((page) => !linked.includes(new URL(page, TOP).pathname)),
    [],
  );
});

t.test('the reference of the command is up to date', async (t) => {
  t.equal(readFileSync(COMMANDS, 'utf8'), reference(), 'run npm run docs');
});

t.test("the README's JavaScript is what its verb compiles to", async (t) => {
  const readme = readFileSync(new URL('README.md', TOP), 'utf8');
  const block = (language) => readme.match(new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\`$`, 'ms'))[1];
  const unindented = (code) => code.replace(/^ +/gm, '');
  const cwd = t.testdir({ 'sum.moo': block('moo') });
  t.equal(stampede(['compile', 'sum.moo', '-o', 'out'], { cwd }).status, 0);
  t.match(unindented(readFileSync(`${cwd}/out/sum.moo.mjs`, 'utf8')), unindented(block('js')));
});
