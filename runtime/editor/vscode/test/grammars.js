/** Reads samples with the engine that VS Code highlights with. */
const assert = require('node:assert/strict');
const { readFileSync } = require('node:fs');
const { join } = require('node:path');
const { test } = require('node:test');
const oniguruma = require('vscode-oniguruma');
const { INITIAL, Registry } = require('vscode-textmate');
const { contributes } = require('../package.json');

const registry = new Registry({
  onigLib: oniguruma
    .loadWASM(readFileSync(require.resolve('vscode-oniguruma/release/onig.wasm')))
    .then(() => oniguruma),
  loadGrammar: async (scope) =>
    require(join('..', contributes.grammars.find(({ scopeName }) => scopeName === scope).path)),
});

/** Each row is a line, and the innermost scope that some of its pieces must have. */
async function check(language, rows) {
  const grammar = await registry.loadGrammar(`source.${language}`);
  let state = INITIAL;
  for (const [line, expected = {}] of rows) {
    const { tokens, ruleStack } = grammar.tokenizeLine(line, state);
    state = ruleStack;
    for (const [piece, scope] of Object.entries(expected)) {
      const { scopes } = tokens.find(({ endIndex }) => endIndex > line.indexOf(piece));
      assert.ok(scopes.at(-1).startsWith(scope), `${piece} in ${line} is ${scopes.at(-1)}`);
    }
  }
}

test('objects and their verbs', () =>
  check('moo', [
    ['object LAMP', { object: 'storage.type', LAMP: 'entity.name.type' }],
    [
      '  property lit (owner: #2, flags: "rc") = 1.5;',
      { lit: 'variable.other.property', '#2': 'constant.other', 1.5: 'constant.numeric' },
    ],
    ['  verb empty (this none this) owner: #2 flags: "rxd";', { empty: 'entity.name.function' }],
    ['  override name = "x";', { override: 'storage.type' }],
    [
      '  verb "l*ook" (any at any) owner: WIZARD flags: "rxd"',
      { 'l*ook': 'entity.name.function', WIZARD: 'variable.other.constant' },
    ],
    ['    "Says how it looks.";', { Says: 'comment' }],
    [
      "    if (`this.if ! E_PERM' && $list_utils:map(x[1..end]))",
      {
        if: 'keyword.control',
        'if !': 'variable.other.property',
        E_PERM: 'constant.language',
        '&&': 'keyword.operator',
        $list: 'support.class',
        map: 'entity.name.function',
        end: 'source',
      },
    ],
    ['    object = length(verb);', { object: 'source', length: 'support.function', verb: 'variable.language' }],
    ['  endverb', { endverb: 'storage.type' }],
    ['  verb b (this none this) owner: #2 flags: "rxd" dialect: extended'],
    [
      "    until (x) y = 'if' end // Done.",
      { until: 'keyword.control', if: 'string', end: 'keyword.control', Done: 'comment' },
    ],
    ['endobject', { endobject: 'storage.type' }],
    ['dialect extended;'],
    ['object #3'],
    ['  verb c (this none this) owner: #2 flags: "rxd"'],
    ["    return 'a'", { "a'": 'string' }],
  ]));

test('listings and bare verbs', () =>
  check('moo', [
    ['@program $room:look', { '@program': 'storage.type', look: 'entity.name.function' }],
    ['return "a\\"b";', { return: 'keyword.control', '\\': 'constant.character.escape' }],
  ]));

test('softcode', () =>
  check('mush', [
    ['@@ Rolls dice.', { Rolls: 'comment' }],
    ['&CMD`ROLL #12=$+roll *:', { CMD: 'entity.name.tag', '#12': 'constant.other', '+roll': 'string.regexp' }],
    [
      '  @pemit/silent %#=[die(%0,%q<sides>)]%r\\[a@b.c',
      {
        '@pemit': 'keyword.control',
        silent: 'storage.modifier',
        '%#': 'variable',
        die: 'support.function',
        sides: 'variable',
        '%r': 'constant.character',
        '@b': 'source',
      },
    ],
    ['  @@(a call)', { '@@': 'support.function' }],
  ]));
