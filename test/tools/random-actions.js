// Seeded random action lists that lean on control commands, spliced tokens and the ways that a line can be read.
import fc from 'fast-check';

/** Typed by God before any list runs. The lists are for `Runner`, which is #3 in a fresh game. */
export const SETUP = [
  '@create Runner',
  '@set Runner=!no_command',
  'drop Runner',
  '&say Runner=@pemit #1=included %0 %i0 %$0 %qa;@break strmatch(%0,b*);@pemit #1=went on',
  '&greet Runner=$+greet *:@pemit #1=greeted <%0>',
  '&awkward Runner=a;b|x=y|two words|{c}|d,e|#@|[add(1,2)]|%b|#12|1',
];

const text = fc
  .array(
    fc.constantFrom(
      ...[
        '##',
        '##',
        '#@',
        '#$',
        '#$',
        '%i0',
        '%$0',
        '$0',
        '%0',
        '%qa',
        '[inum(0)]',
        'a',
        'b',
        '1',
        '0',
        ' ',
        ' ',
        '#',
      ],
      ...[
        '[strlen(##)]',
        '[setr(a,#$)]',
        '[iter(p q,##)]',
        '[switch(##,a,#$,no)]',
        '[v(kept)]',
        '[v(k_a)]',
        '%u',
        '%c',
      ],
      ...['{a;b}', '\\;', '%b', '=', '(x)', 'add(1,2)', '%q##', '$'],
    ),
    { minLength: 1, maxLength: 4 },
  )
  .map((parts) => parts.join(''));

const from = (...choices) => fc.constantFrom(...choices);
const nesting = from(
  '',
  '',
  '/inline',
  '/inline',
  '/inplace',
  '/inline/localize',
  '/inline/nobreak',
  '/inline/clearregs',
);
const pattern = from('a', '*', '?', 'a*', '*b*', '>0', '%0', '##', '{a,b}', '[setr(a,1)]', '');
const condition = fc.oneof(from('0', '1', '', '%qa', 'strmatch(##,a)', 'gt(strlen(#$),1)'), text);

/** Fills the gaps of a template with what arbitraries give. */
const line = (strings, ...gaps) => fc.tuple(...gaps).map((values) => String.raw({ raw: strings }, ...values));

const simple = fc.oneof(
  { weight: 6, arbitrary: line`@pemit #1=${text}` },
  line`@pemit/${from('silent', 'noeval', 'list', 'nosuch', 'sil')} #1=${text}`,
  line`think setq(a,${text})`,
  line`&${from('kept', 'k_##', 'k_%qa', '%qz')} me=${text}`,
  line`${from('"', ':', '\\\\', '@emit ', ']@emit ', '+greet ', '@[lit(emit)] ', '## ')}${text}`,
  line`@include${from('', '/nobreak', '/localize')} me/say${from('', '=b', '=##')}`,
  line`@trigger me/say=${text}`,
);

function listOf(depth) {
  if (depth === 0) return fc.array(simple, { minLength: 1, maxLength: 2 }).map((lines) => lines.join(';'));
  const inner = listOf(depth - 1).map((list) => `{${list}}`);
  const items = from('a b', 'a', '', '1 0', 'lnum(2)', '##', '%0');
  const control = fc.oneof(
    line`${from('@switch', '@select', '@switch/first')}${nesting} ${text}=${pattern},${inner},${pattern},${inner}`,
    line`@switch${nesting}${from('', '/notify')} ${from('a', 'ab', '%0', '##', 'two words')}=${pattern},${inner},${inner}`,
    line`@dolist${nesting} ${items}=${inner}`,
    line`@dolist${nesting}/delimit | [extract(v(awkward),${fc.integer({ min: 1, max: 9 })},2,|)]=${inner}`,
    line`${from('@break', '@assert', '@break/queued')} ${condition}=${inner}`,
    line`${from('@break', '@assert')} ${condition}`,
    line`${from('@ifelse', '@skip', '@skip/ifelse')} ${condition}=${inner},${inner}`,
    line`@wait 0=${inner}`,
  );
  const lines = fc.array(fc.oneof(simple, control, control), { minLength: 1, maxLength: 3 });
  return fc.tuple(lines, from(';', '; ')).map(([some, separator]) => some.join(separator));
}

export const randomActions = (seed, count) => fc.sample(fc.oneof(listOf(1), listOf(2)), { seed, numRuns: count });

/** The commands that store a list and run it. */
export const trying = (list) => [`&list Runner=@@;${list}`, '@trigger Runner/list=a b'];
