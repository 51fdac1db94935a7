/** Gives what `check` does for a `.mush` file, checking again only the commands that have changed. */
import type { Diagnostic } from '../../../compiler/emit/diagnostics.ts';
import { MAY_DEFINE } from '../../../compiler/softcode/analyse/definitions.ts';
import type { Piece } from '../../../compiler/softcode/analyse/pieces.ts';
import { diagnose, type Vocabulary } from '../../../compiler/softcode/check/index.ts';
import { withVocabulary } from '../../mush/formats/folder/sources.ts';
import { checkDescription } from '../../mush/formats/tree/check-description.ts';
import { HEADER } from '../../mush/formats/tree/object-format.ts';
import type { Game } from '../../mush/game/game.ts';
import type { MushFile } from './file.ts';

/** What a file adds to the names that all the files know. */
interface Contribution {
  readonly pieces: Piece[];
  readonly exits: string[];
  /** Equal for two files that contribute the same. */
  readonly digest: string;
}

const onOneLine = (offset: number) => ({ line: 1, column: offset + 1 });

function contributionOf({ text, statements }: MushFile): Contribution {
  const pieces = statements
    .flatMap((statement) => statement.pieces)
    .filter(({ source, pattern }) => pattern !== undefined || MAY_DEFINE.test(source));
  const isExit = HEADER.exec(text)?.[2] === 'exit';
  const exits = isExit ? statements.flatMap(({ names }) => names.map(([, name]) => name)) : [];
  const parts = pieces.map(({ source, pattern }) => `${pattern} ${MAY_DEFINE.test(source) ? source : ''}`);
  return { pieces, exits, digest: [...exits, ...parts].join('\n') };
}

export class Checker {
  private readonly contributions = new WeakMap<MushFile, Contribution>();
  private digests: string[] = [];
  private vocabulary: Vocabulary | undefined;
  /** By a command's pieces, which last until it is edited. A column is an offset in the command, from 1. */
  private found = new WeakMap<readonly Piece[], Diagnostic[]>();

  constructor(private readonly game: Game) {}

  private vocabularyOf(files: readonly MushFile[]): Vocabulary {
    const contributions = files.map((file) => {
      if (!this.contributions.has(file)) this.contributions.set(file, contributionOf(file));
      return this.contributions.get(file) as Contribution;
    });
    const digests = contributions.map(({ digest }) => digest);
    const isSame =
      digests.length === this.digests.length && digests.every((each, index) => each === this.digests[index]);
    if (this.vocabulary && isSame) return this.vocabulary;
    const pieces = contributions.flatMap((each) => each.pieces);
    const { vocabulary } = withVocabulary(this.game, [{ text: '', pieces, locate: onOneLine }]);
    for (const { exits } of contributions) for (const names of exits) vocabulary.defined.addExit(names);
    this.digests = digests;
    this.vocabulary = vocabulary;
    this.found = new WeakMap();
    return vocabulary;
  }

  check(file: MushFile, all: readonly MushFile[]): Diagnostic[] {
    const vocabulary = this.vocabularyOf(all);
    const inCode = file.statements.flatMap(({ command, pieces }) => {
      const found = this.found.get(pieces) ?? diagnose(onOneLine, pieces, vocabulary);
      this.found.set(pieces, found);
      return found.map((each) => ({ ...each, ...command.place(each.column - 1) }));
    });
    return [...checkDescription(this.game.world, file), ...inCode];
  }
}
