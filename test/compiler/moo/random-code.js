/** Generators of MOOcode text: well formed, and damaged. */
import fc from 'fast-check';

const join = (...parts) =>
  fc.tuple(...parts.map((part) => (typeof part === 'string' ? fc.constant(part) : part))).map((all) => all.join(''));
const words = (text) => fc.constantFrom(...text.split(' '));
const several = (item, separator, minLength = 0) =>
  fc.array(item, { minLength, maxLength: 3 }).map((items) => items.join(separator));
const optional = (...parts) => fc.oneof(fc.constant(''), join(...parts));

const variable = words('a b B c d e f g h i j k args player true');
const constant = words('0 1 97 98 9223372036854775807 1.5 2e20 "" "a\\"b" "name" "if" #0 #-1 E_PERM');
const operator = words('+ - * / % ^ == != < <= > >= in && || |. &. ^. << >>');

export const { program } = fc.letrec((tie) => {
  const any = tie('expression');
  const term = tie('term');
  const block = tie('program');
  const items = (least) => several(join(optional('@'), any), ', ', least);
  const codes = fc.oneof(fc.constant('ANY'), items(1));
  const subscript = fc.oneof(any, words('^ $ $-1'));
  const index = join('[', subscript, ']');
  const range = join('[', subscript, ' .. ', subscript, ']');
  const name = fc.oneof(words('p q'), join('(', any, ')'));
  const place = join(fc.oneof(variable, join(term, ' .', name)), optional(index), optional(index), optional(range));
  const target = fc.oneof(variable, join('?', variable, optional(' = ', any)));
  const exit = optional('if (', any, ') ', words('break continue'), optional(' i'), '; endif\n');
  const nested = (maxDepth, ...choices) => fc.oneof({ maxDepth, depthIdentifier: 'code' }, ...choices);
  return {
    term: nested(
      5,
      fc.oneof(variable, constant),
      join('(', any, ')'),
      join('{', items(0), '}'),
      join('[', several(join(any, ' -> ', any), ', '), ']'),
      join(words('$f tostr x:v'), '(', items(0), ')'),
      join(term, fc.oneof(index, range, join(' .', name), fc.constant(' .:w'), join(':', name, '()'))),
      join('`', any, ' ! ', codes, optional(' => ', any), "'"),
    ),
    expression: nested(
      6,
      term,
      join(any, ' ', operator, ' ', any),
      join(words('- ! ~'), any),
      join('(', term, ' ? ', any, ' | ', term, ')'),
      join('(', place, ' = ', any, ')'),
      join('({', several(target, ', ', 1), optional(', @z'), '} = ', any, ')'),
    ),
    program: several(tie('statement'), '\n'),
    statement: nested(
      3,
      join(any, ';'),
      join('return ', optional(any), ';'),
      join('if (', any, ')\n', block, optional('\nelseif (', any, ') ', block), optional('\nelse ', block), '\nendif'),
      join('for ', words('i j,i'), ' in (', any, ')\n', exit, block, '\nendfor'),
      join('for i in [', any, ' .. ', any, ']\n', exit, block, '\nendfor'),
      join('while i (', any, ')\ntry ', exit, ' finally ', block, ' endtry\nendwhile'),
      join('fork ', optional(variable), '(', any, ')\n', block, '\nendfork'),
      join('try ', block, optional('\nexcept (E_DIV) ', block), '\nexcept ', optional('e'), '(', codes, ') endtry'),
    ),
  };
});

const DEBRIS = [...'()[]{}`\'"\\#$^?|@=!.,;:&\n', '/*', '*/', '**/', '//', '1e', '..', '!!', '+=', ' end ', ' break; '];

/** A program with a few pieces cut out or put in. */
export const damagedProgram = fc
  .tuple(
    program,
    fc.array(fc.tuple(fc.nat(), fc.nat(3), fc.constantFrom('', ...DEBRIS)), { minLength: 1, maxLength: 2 }),
  )
  .map(([text, edits]) =>
    edits.reduce((result, [offset, cut, debris]) => {
      const at = offset % (result.length + 1);
      return result.slice(0, at) + debris + result.slice(at + cut);
    }, text),
  );
