/** What the fuzzer feeds to the parsers of patterns and JSON. Each `run` throws only if it finds a defect. */
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { compileMooPattern, compilePcre, MatchLimitError, PatternError } from '../../../../runtime/host/regex/index.ts';
import { parseJson } from '../../../../runtime/moo/builtins/json/parse.ts';
import { Raised } from '../../../../runtime/moo/values/index.ts';
import { smallWorld } from '../../moo/world/small-world.js';
import { damaged, jumbled } from './damage.js';
import { sampleTable } from './mush-targets.js';

const SUBJECTS = ['', 'ab', `${'a'.repeat(40)}!`, 'ab c\n'.repeat(500)];

const matching = (compile) => (source) => {
  try {
    const pattern = compile(source);
    for (const subject of SUBJECTS) {
      const [start, end] = pattern.exec(subject) ?? [0, 0];
      assert.ok(start >= 0 && end <= subject.length);
    }
    return 'searched';
  } catch (error) {
    if (error instanceof PatternError || error instanceof MatchLimitError) return 'refused';
    throw error;
  }
};

const MOO_PIECES = [...'ab.*+?^$[]-%', '%(', '%)', '%(a*%)', '%|', '%1', '%b', '%<', '%w', '[^', '[a-z]'];
const PCRE_PIECES = String.raw`a b . * + ? ^ $ | ( ) (a*) (a|b) (?: (?= (?<! (?> (?<n> (?&n) (?R) (?1) (?(1) (?| (?i)
  (?x) (?# [ ] [^ [[:alpha:]] - {2} {0,9} {65535} {3,1} \1 \k<n> \g{-1} \b \K \R \Q \E \x{ \p{L} \c (*FAIL)`.split(
  /\s+/,
);
const patterns = (pieces) => fc.oneof(jumbled(pieces), damaged(jumbled(pieces), pieces));

const json = damaged(fc.json(), [...'[]{},:-.e', '{"a":', '\\u', '\\ud800', '|int', '#1|obj', '|float', '/*']).map(
  (text) => Buffer.from(text).toString('latin1'),
);

const world = smallWorld();
const mush = sampleTable();

export const textTargets = {
  'MOO pattern': { inputs: patterns(MOO_PIECES), run: matching((source) => compileMooPattern(source, true)) },
  PCRE: { inputs: patterns(PCRE_PIECES), run: matching(compilePcre) },
  'JSON in MOO': {
    inputs: json,
    run(text) {
      try {
        return parseJson(world, text, { embedsTypes: text.length % 2 === 0 }) === undefined ? 'refused' : 'parsed';
      } catch (thrown) {
        if (thrown instanceof Raised) return 'refused';
        throw thrown;
      }
    },
  },
  'JSON in softcode': {
    inputs: json,
    run(text) {
      mush.world.putAttribute(mush.world.god, 'J', text.slice(0, 8000));
      const uses = ['json_query(v(j),size)', 'json_query(v(j),extract,$.a[0])', 'json_mod(v(j),patch,v(j))'];
      for (const use of uses) mush.type(`think ${use}`);
      return mush.type('think isjson(v(j))').join();
    },
  },
};
