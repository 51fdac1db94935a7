/** The names that PCRE takes in `\p{…}`. Without `--unicode`, bytes are read as Latin-1. */
import { UnicodeClass } from './alphabet.ts';

/** PCRE's own classes, and the names whose capitals follow no rule. The keys are in lower case, without separators. */
const IRREGULAR = new Map(
  Object.entries({
    'l&': '\\p{LC}',
    lc: '\\p{LC}',
    ascii: '\\p{ASCII}',
    whitespace: '\\p{White_Space}',
    xan: '[\\p{L}\\p{N}]',
    xwd: '[\\p{L}\\p{N}_]',
    xsp: '[\\p{Z}\\t-\\r\\x85]',
    xps: '[\\p{Z}\\t-\\r\\x85]',
    xuc: '[$@`\\xa0-\\u{10ffff}]',
  }),
);

/** By their source in JavaScript. It holds only those that exist, so it is bounded. */
const classes = new Map<string, UnicodeClass>();

/** PCRE ignores the case of a name and what separates its words, and JavaScript does not. */
function possibleSources(written: string): string[] {
  const [, prefix = '', name] = /^(?:([^:=]*)[:=])?(.*)$/s.exec(written) as string[];
  const [kind, words] = [prefix, name].map((part) => part.toLowerCase().match(/[^\s_-]+/g) ?? []);
  const irregular = IRREGULAR.get(words.join(''));
  if (irregular !== undefined && prefix === '') return [irregular];
  const capitalised = (word: string): string => word[0].toUpperCase() + word.slice(1);
  const spellings = [name, words.map(capitalised).join('_'), words.join('').replace(/^./, capitalised)];
  const valid = spellings.filter((spelling) => /^\w+$/.test(spelling));
  const within = (property: string): string[] => valid.map((spelling) => `\\p{${property}${spelling}}`);
  if (prefix === '') return [...within(''), ...within('scx=')];
  if (/^(sc|script)$/.test(kind.join(''))) return within('sc=');
  return /^(scx|scriptextensions)$/.test(kind.join('')) ? within('scx=') : [];
}

export function propertyNamed(name: string): UnicodeClass | undefined {
  for (const source of possibleSources(name)) {
    try {
      if (!classes.has(source)) classes.set(source, new UnicodeClass(new RegExp(source, 'u')));
      return classes.get(source);
    } catch {
      // JavaScript does not know this spelling.
    }
  }
  return undefined;
}
