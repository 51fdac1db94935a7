/** A real client: headless Neovim, set up by the lines that the manual gives. */
import { execFile, spawnSync } from 'node:child_process';
import { chmodSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { promisify } from 'node:util';
import t from 'tap';
import { STAMPEDE } from '../../harness/command.js';

const manual = readFileSync(new URL('../../../docs/editors.md', import.meta.url), 'utf8');
const skip = spawnSync('nvim', ['--version']).status !== 0 && 'Neovim is not installed';

const HEADING = '(this none this) owner: #1 flags: "rxd"';
const TREE = {
  'constants.moo': 'define THING = #1;\n',
  'thing.moo': `object THING\n  verb weigh ${HEADING}\n    return 1;\n  endverb\nendobject\n`,
  'lamp.moo': `object #2\n  parent: THING\n  verb lift ${HEADING}\n    return {"é😀",this:weigh(),length(args)};\n  endverb\nendobject\n`,
  'dice.mush': '&ROLL Dice=\n      [rand(6)]\n&CMD Dice=$roll:think u(roll)\n',
};

const SESSION = `
local seen = {}
local function await(condition)
  assert(vim.wait(100000, condition, 20), 'the server did not answer')
end
local function open(name)
  vim.cmd('edit ' .. name)
  await(function() return vim.lsp.buf_get_clients(0)[1] and vim.lsp.buf_get_clients(0)[1].initialized end)
end
local function ask(method, pattern)
  vim.fn.search(pattern)
  return vim.lsp.buf_request_sync(0, 'textDocument/' .. method, vim.lsp.util.make_position_params(0, 'utf-16'), 100000)[1].result
end
local function format()
  local params = vim.lsp.util.make_formatting_params()
  vim.lsp.util.apply_text_edits(vim.lsp.buf_request_sync(0, 'textDocument/formatting', params, 100000)[1].result, 0, 'utf-16')
  return vim.api.nvim_buf_get_lines(0, 0, -1, true)
end
local function mistake(keys)
  vim.cmd('normal! ' .. keys)
  await(function() return #vim.diagnostic.get(0) > 0 end)
  local found = vim.diagnostic.get(0)[1]
  return { found.code, vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col) }
end

local isDone, problem = pcall(function()
  vim.o.hidden = true
  open('lamp.moo')
  seen.definition = ask('definition', 'weigh')[1]
  seen.hover = ask('hover', 'length').contents.value
  seen.completion = ask('completion', 'weigh')
  seen.moo = format()[4]
  vim.fn.search('args')
  seen.unset = mistake('imy')
  open('dice.mush')
  seen.attribute = ask('definition', 'roll)')[1]
  seen.mush = format()[2]
  seen.unknown = mistake('2G0frix')
end)
seen.problem = not isDone and problem or nil
io.stdout:write(vim.fn.json_encode(seen))
vim.cmd('qall!')
`;

t.test('editing both languages in Neovim', { skip }, async (t) => {
  const folder = t.testdir({
    'init.lua': /^```lua\n(.*?)^```/ms.exec(manual)[1],
    'session.lua': SESSION,
    bin: { stampede: '#!/bin/sh\nexec "$NODE" "$STAMPEDE" "$@"\n' },
    tree: TREE,
  });
  chmodSync(join(folder, 'bin/stampede'), 0o755);
  const homes = Object.fromEntries(['CONFIG', 'DATA', 'STATE', 'CACHE'].map((kind) => [`XDG_${kind}_HOME`, folder]));
  const PATH = join(folder, 'bin') + delimiter + process.env.PATH;
  const env = { ...process.env, ...homes, PATH, NODE: process.execPath, STAMPEDE };
  const flags = ['--headless', '-n', '-i', 'NONE', '-u', '../init.lua', '-c', 'luafile ../session.lua'];
  const { stdout } = await promisify(execFile)('nvim', flags, { cwd: join(folder, 'tree'), env });
  const seen = JSON.parse(stdout);
  t.equal(seen.problem, undefined);
  t.match(seen, {
    definition: { uri: /thing\.moo$/, range: { start: { line: 1, character: 7 } } },
    hover: 'length(any value)',
    completion: [{ label: 'lift' }, { label: 'weigh' }],
    moo: '    return {"é😀", this:weigh(), length(args)};',
    unset: ['unset-variable', /^myargs$/],
    attribute: { uri: /dice\.mush$/, range: { start: { line: 0 } } },
    mush: /^ {2}\[rand/,
    unknown: ['unknown-function', /^xrand$/],
  });
});
