import { Attr } from './attribute.ts';

/** What `pattern` captures from `text`, read as the `regexp` and `case` attribute flags say. */
export function capture(pattern: string, text: string, flags = 0): string[] | undefined {
  const source =
    flags & Attr.regexp
      ? pattern
      : `^${pattern.replace(/\\?./gs, (c) => (c === '*' ? '(.*?)' : c === '?' ? '(.)' : c.slice(-1).replace(/\W/, '\\$&')))}$`;
  return new RegExp(source, flags & Attr.case ? 's' : 'is').exec(text)?.slice(flags & Attr.regexp ? 0 : 1);
}

export const fitsWildcard = (pattern: string, text: string): boolean => capture(pattern, text) !== undefined;
