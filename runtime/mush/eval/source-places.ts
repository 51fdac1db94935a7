/** Where the texts that are compiled while the game runs came from, for their source maps. */
import type { Position } from '../../../compiler/emit/diagnostics.ts';
import type { MappedSource } from '../../../compiler/emit/print.ts';
import { locator } from '../../../compiler/softcode/emit/module.ts';

export interface SourcePlace {
  readonly file: MappedSource;
  /** From an offset in the text to a place in the file. */
  readonly locate: (offset: number) => Position;
}

/** Filled only while a debugger or `--enable-source-maps` would read the maps. */
export class SourcePlaces {
  private readonly byText = new Map<string, SourcePlace>();

  note(text: string, place: SourcePlace): void {
    this.byText.set(text, place);
  }

  /** A text that is in no file is its own, called `url`, and its map carries it. */
  of(text: string, url: string): SourcePlace {
    return this.byText.get(text) ?? { file: { name: url, content: text }, locate: locator(text) };
  }
}
