/** A defect of ours, in words that say where it is in our source. */
import { readFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { inspect } from 'node:util';

const BUILT_PLACE = /(file:\/\/[^\s()]+\.js):(\d+):(\d+)/g;

/** Node would read every map at start-up to do this, and most runs never need one. */
function sourcePlace(place: string, url: string, line: string, column: string): string {
  try {
    const map = new SourceMap(JSON.parse(readFileSync(new URL(`${url}.map`), 'utf8')));
    const entry = map.findEntry(Number(line) - 1, Number(column) - 1);
    if (!('originalSource' in entry)) return place;
    return `${entry.originalSource.replace(/^(\.\.\/)+/, '')}:${entry.originalLine + 1}:${entry.originalColumn + 1}`;
  } catch {
    return place;
  }
}

export function describeFault(fault: unknown): string {
  return inspect(fault, { depth: 1 }).replace(BUILT_PLACE, sourcePlace);
}
