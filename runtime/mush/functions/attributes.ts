import { type EagerFunction, group } from '../eval/declare.ts';
import type { Frame } from '../eval/frame.ts';
import { Errors } from '../values/errors.ts';
import { delimiterArgument, joinList } from '../values/lists.ts';
import { stripMarkup } from '../values/markup.ts';
import { compileRegex } from '../values/regex.ts';
import { regexArgument } from '../values/text-operations.ts';
import { matchesWildcard } from '../values/wildcard.ts';
import { searchAttributes } from '../world/attribute-search.ts';
import { canReadAttribute, findAttribute, ownAttribute, readAttribute } from '../world/attributes.ts';
import { canExamine } from '../world/permissions.ts';
import { splitOnce, upper } from '../world/text.ts';
import { define, definePlain } from './define.ts';
import { objectArgument, rangeArguments, splitPath } from './object-arguments.ts';

function hasAttribute(name: string, summary: string, inherited: boolean, needsValue: boolean): EagerFunction {
  return definePlain('object[, attribute]', summary, (frame, first, second) => {
    const [objectName, attributeName] = second === undefined ? splitPath(first, name) : [first, second];
    const object = objectArgument(frame, objectName);
    const attribute = (inherited ? findAttribute : ownAttribute)(object, upper(attributeName));
    if (!attribute) return canExamine(frame.executor, object) ? 0 : Errors.permission;
    if (!canReadAttribute(frame.executor, object, attribute)) return Errors.permission;
    return !needsValue || (attribute.value !== '' && (attribute.value !== ' ' || frame.world.config.empty_attrs));
  });
}

/** The names that `object[/pattern]` stands for. */
function namesIn(frame: Frame, path: string, isRegex: boolean, inherited: boolean): string[] {
  const [objectName, pattern = ''] = splitOnce(path, '/');
  const object = objectArgument(frame, objectName);
  const regex = isRegex && pattern !== '' ? compileRegex(pattern, true) : undefined;
  if (typeof regex === 'string') return [];
  const wanted = regex ? (name: string) => regex.test(name) : isRegex ? '**' : pattern;
  const publicOnly = !canExamine(frame.executor, object);
  return searchAttributes(frame.executor, object, wanted, { inherited, publicOnly }).map(
    ({ attribute }) => attribute.name,
  );
}

/** `lattr`, `nattr` and `xattr`, each also with a regular expression, and with the attributes of parents. */
function listings(isRegex: boolean, inherited: boolean): Record<string, EagerFunction> {
  const named = (letter: string) => `${isRegex ? 'reg' : ''}${letter}attr${inherited ? 'p' : ''}`;
  const which = `${inherited ? 'own and inherited ' : ''}attributes whose names match a ${isRegex ? 'regular expression' : 'wildcard pattern'}`;
  const names = (frame: Frame, path: string) => namesIn(frame, path, isRegex, inherited);
  return {
    [named('l')]: definePlain('object/pattern[, separator]', `The ${which}.`, (frame, path, separatorText) => {
      const separator = delimiterArgument(separatorText);
      return names(frame, path).join(separator);
    }),
    [named('n')]: definePlain('object/pattern', `The number of ${which}.`, (frame, path) => names(frame, path).length, {
      aliases: isRegex ? [] : [inherited ? 'attrpcnt' : 'attrcnt'],
    }),
    [named('x')]: definePlain(
      'object/pattern, start, count[, separator]',
      `Part of \`${named('l')}\`.`,
      (frame, path, start, count, separatorText) => {
        const range = rangeArguments(start, count);
        const separator = delimiterArgument(separatorText);
        return names(frame, path)
          .slice(...range)
          .join(separator);
      },
    ),
  };
}

/** Makes a test of attributes' values from a pattern. */
type Finder = (pattern: string) => (value: string) => boolean;

const containing: Finder = (part) => (value) => stripMarkup(value).includes(part);
const containingAnyCase: Finder = (part) => (value) => upper(stripMarkup(value)).includes(upper(part));
const wildcard =
  (exactCase: boolean): Finder =>
  (pattern) =>
  (value) =>
    matchesWildcard(pattern, value, exactCase);

const regular =
  (caseless: boolean): Finder =>
  (pattern) => {
    const regex = regexArgument(pattern, caseless);
    return (value) => regex.test(stripMarkup(value));
  };

const grep = (summary: string, finder: Finder, inherited = false): EagerFunction =>
  define('object, attributes, pattern', summary, (frame, objectName, names, pattern) => {
    const object = objectArgument(frame, objectName);
    if (names === '') return '#-1 NO SUCH ATTRIBUTE';
    if (pattern === '') return '#-1 INVALID GREP PATTERN';
    const matches = finder(stripMarkup(pattern));
    const found = searchAttributes(frame.executor, object, names, { inherited }).filter(({ attribute }) =>
      matches(attribute.value),
    );
    return joinList(found.map(({ attribute }) => attribute.name));
  });

export const attributes = group('Attributes', {
  get: definePlain('object/attribute', "An attribute's text.", (frame, path) => {
    const slash = path.indexOf('/');
    if (slash < 0) return '#-1 BAD ARGUMENT FORMAT TO GET';
    return readAttribute(frame.executor, objectArgument(frame, path.slice(0, slash)), upper(path.slice(slash + 1)));
  }),
  xget: definePlain('object, attribute', "An attribute's text.", (frame, object, name) =>
    readAttribute(frame.executor, objectArgument(frame, object), upper(name)),
  ),
  hasattr: hasAttribute('HASATTR', 'Whether an object itself has an attribute.', false, false),
  hasattrp: hasAttribute('HASATTRP', 'Whether an object has or inherits an attribute.', true, false),
  hasattrval: hasAttribute('HASATTRVAL', 'Like `hasattr`, for an attribute that is not empty.', false, true),
  hasattrpval: hasAttribute('HASATTRPVAL', 'Like `hasattrp`, for an attribute that is not empty.', true, true),
  ...listings(false, false),
  ...listings(false, true),
  ...listings(true, false),
  ...listings(true, true),
  grep: grep('The attributes that contain a text.', containing),
  grepi: grep('Like `grep`, ignoring case.', containingAnyCase),
  pgrep: grep('Like `grep`, with inherited attributes.', containing, true),
  wildgrep: grep('The attributes whose text matches a wildcard pattern.', wildcard(true)),
  wildgrepi: grep('Like `wildgrep`, ignoring case.', wildcard(false)),
  regrep: grep('The attributes whose text a regular expression matches.', regular(false)),
  regrepi: grep('Like `regrep`, ignoring case.', regular(true)),
});
