import { HotCache } from '../../host/hot-cache.ts';

const MOST_KEPT = 1000;
const LONGEST_KEPT = 1000;

/** Lets a pattern, a format or a layout be parsed once. What `parse` gives must never be changed. */
export function remembering<Parsed extends NonNullable<unknown>>(parse: (source: string) => Parsed): typeof parse {
  const known = new HotCache<string, Parsed>(MOST_KEPT);
  return (source) => {
    let parsed = known.get(source);
    if (parsed === undefined) {
      parsed = parse(source);
      if (source.length <= LONGEST_KEPT) known.set(source, parsed);
    }
    return parsed;
  };
}

/** Like `remembering`, for texts that are used a few times running and then never again. */
export function rememberingLast<Parsed>(parse: (source: string) => Parsed): typeof parse {
  let last: { source: string; parsed: Parsed } | undefined;
  return (source) => {
    if (last?.source !== source) last = { source, parsed: parse(source) };
    return last.parsed;
  };
}
