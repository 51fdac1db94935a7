/** Applies the edits made to a source tree to the game that is running. */

import { statSync } from 'node:fs';
import { describeWarnings, type LocatedDiagnostic } from '../../../compiler/emit/diagnostics.ts';
import { appliedFilesOf } from '../../host/applied-files.ts';
import { checkKinship } from '../../host/kinship.ts';
import { collectInputError, InputError } from '../../host/read-text.ts';
import { blankRecord, type ReadRecord } from '../formats/flatfile/records.ts';
import { readSource, type Source, sourcePaths } from '../formats/tree/files.ts';
import { likenessOf } from '../formats/tree/likeness.ts';
import { parseObjectFile } from '../formats/tree/parse-object.ts';
import { commandsOf, runScript } from '../formats/tree/scripts.ts';
import { CREATES, ScriptsRun, SETS_ATTRIBUTE } from '../formats/tree/scripts-run.ts';
import { mapSource } from '../formats/tree/source-maps.ts';
import type { Game } from '../game/game.ts';
import { matchOne } from '../world/match.ts';
import { upper } from '../world/text.ts';
import { applyEdit, type Conflict, checkIdentity, createMissing, type Edit, validate } from './changes.ts';
import { differencesOfObject, differencesOfScript } from './differences.ts';
import { newWarnings } from './warnings.ts';

export interface ReloadReport {
  /** The files whose changes were applied. */
  readonly files: string[];
  /** If there are any, nothing was applied. */
  readonly errors: InputError[];
  /** What `check` finds in the applied code, and did not find before. */
  readonly warnings: LocatedDiagnostic[];
  readonly conflicts: Conflict[];
  /** Objects whose files are gone. They stay in the game. */
  readonly orphans: number[];
}

interface Known extends Source {
  readonly stamp: string;
  /** Undefined for a script. */
  readonly record: ReadRecord | undefined;
}

export class TreeReloader {
  private known = new Map<string, Known>();
  /** By number, and kept when a file goes, so that a file that is moved or comes back is compared with its last self. */
  private readonly applied = new Map<number, ReadRecord>();
  /** The texts of conflicts that have been reported. The next edit may replace those. */
  private readonly reported = new Map<string, string | undefined>();

  /** Where the game was not as its files when tracking began, and nothing said which had changed. */
  readonly differing: string[] = [];
  /** Whether the game is known to have had the files of `applied`. Until then they say nothing of whose tree it is. */
  private isTrusted: boolean;

  /**
   * Begins from the files as the game last had them applied, or else as they are now. Those are taken to be in the
   * game already, except for objects that the game has never had.
   */
  constructor(
    private readonly game: Game,
    private readonly folder: string,
  ) {
    const { world } = game;
    world.events.on('destroy', ({ id }) => appliedFilesOf(world).noteDestroyed(id));
    const recalled = this.lastApplied();
    this.isTrusted = recalled !== undefined;
    if (recalled) this.remember(recalled);
    else this.beginFromPresent();
  }

  reload(): ReloadReport {
    const { world } = this.game;
    const report: ReloadReport = { files: [], errors: [], warnings: [], conflicts: [], orphans: [] };
    const files = this.scan(report.errors);
    const changed = [...files.values()].filter(({ path, text }) => this.known.get(path)?.text !== text);
    const edits = changed.flatMap(({ record }): Edit[] =>
      record ? [[this.applied.get(record.id) ?? blankRecord(record.id, record.file, 1), record]] : [],
    );
    if (report.errors.length > 0) return report;
    let run: ScriptsRun | undefined;
    collectInputError(report.errors, () => {
      run = new ScriptsRun(this.folder);
      this.checkKinship(files);
      for (const edit of edits) checkIdentity(world, edit);
      validate(world, edits);
    });
    if (run === undefined || report.errors.length > 0) return report;

    const isConflict = (conflict: Conflict): boolean => {
      const wasReported =
        this.reported.has(conflict.attribute) && this.reported.get(conflict.attribute) === conflict.text;
      if (wasReported) this.reported.delete(conflict.attribute);
      else report.conflicts.push(conflict);
      return !wasReported;
    };
    for (const file of changed) if (file.record) mapSource(this.game, file);
    createMissing(world, edits);
    for (const edit of edits) applyEdit(world, edit, isConflict);
    for (const [, { id }] of edits) appliedFilesOf(world).noteFound(id);
    for (const script of changed.filter(({ record }) => !record)) this.rerun(script, files, run.of(script), isConflict);
    for (const { attribute, text } of report.conflicts) this.reported.set(attribute, text);
    const described = new Set([...files.values()].map(({ record }) => record?.id));
    for (const { record } of this.known.values())
      if (record && !described.has(record.id) && world.object(record.id)) report.orphans.push(record.id);
    const replaced = [...this.known.values()].filter(({ path, text }) => files.get(path)?.text !== text);
    this.remember(files);
    this.trust();
    return { ...report, warnings: newWarnings(this.game, replaced, changed), files: changed.map(({ path }) => path) };
  }

  private lastApplied(): Map<string, Known> | undefined {
    const { world } = this.game;
    const errors: InputError[] = [];
    const sources = appliedFilesOf(world).in(this.folder, sourcePaths(this.folder));
    const files = new Map<string, Known>();
    for (const { path, text } of sources ?? [])
      collectInputError(errors, () =>
        files.set(path, { path, text, stamp: '', record: parseObjectFile(world, path, text) }),
      );
    return sources && errors.length === 0 ? files : undefined;
  }

  private beginFromPresent(): void {
    const { world } = this.game;
    const errors: InputError[] = [];
    const files = this.scan(errors);
    if (errors.length > 0) throw errors[0];
    this.remember(new Map([...files].filter(([, { record }]) => (record?.id ?? 0) < world.objects.length)));
    // The first reload reports a tree that fails this.
    collectInputError([], () => {
      this.checkKinship(files);
      this.trust();
      for (const file of files.values())
        this.differing.push(
          ...(file.record ? differencesOfObject(world, file.record) : differencesOfScript(world, file)),
        );
    });
  }

  private checkKinship(files: Map<string, Known>): void {
    const { world } = this.game;
    const recordsIn = (some: Map<string, Known>) => [...some.values()].flatMap(({ record }) => record ?? []);
    const before = new Map(this.isTrusted ? recordsIn(this.known).map((record) => [record.id, record]) : []);
    checkKinship(appliedFilesOf(world), this.folder, likenessOf(world, recordsIn(files), before));
  }

  private trust(): void {
    this.isTrusted = true;
    appliedFilesOf(this.game.world).replace(this.folder, [...this.known.values()], this.applied.keys());
  }

  /** Of a script, only the lines that are new are typed. */
  private rerun(
    script: Known,
    files: Map<string, Known>,
    isDone: (line: string) => boolean,
    isConflict: (conflict: Conflict) => boolean,
  ): void {
    const moved = [...this.known.values()].find(({ path, text }) => text === script.text && !files.has(path));
    const previous = this.known.get(script.path) ?? moved;
    const old = new Set(previous ? commandsOf(previous).map(({ text }) => text) : []);
    const settings = [...old].map((line) => SETS_ATTRIBUTE.exec(line) ?? []);
    const lines = commandsOf(script).filter(({ text: line }) => {
      // What it made has come with an object's file, as when another checkout has exported it.
      if (old.has(line) || (CREATES.test(line) && isDone(line))) return false;
      const [, name, target, value] = SETS_ATTRIBUTE.exec(line) ?? [];
      const object = name ? matchOne(this.game.world.god, target) : undefined;
      if (!object) return true;
      const text = object.attributes.get(upper(name))?.value;
      const before = settings.findLast(([, other = '', on]) => upper(other) === upper(name) && on === target)?.[3];
      return (
        (text ?? '') === (before ?? '') ||
        text === value ||
        !isConflict({ file: script.path, attribute: `${object}/${upper(name)}`, text })
      );
    });
    runScript(this.game, script, lines);
  }

  private remember(files: Map<string, Known>): void {
    this.known = files;
    for (const { record } of files.values()) if (record) this.applied.set(record.id, record);
  }

  private scan(errors: InputError[]): Map<string, Known> {
    const files = new Map<string, Known>();
    const owners = new Map<number, string>();
    for (const path of sourcePaths(this.folder)) {
      const stats = statSync(path, { throwIfNoEntry: false });
      if (!stats) continue;
      const stamp = `${stats.ino} ${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
      collectInputError(errors, () => {
        const old = this.known.get(path);
        const file = old?.stamp === stamp ? old : this.read(path, stamp, old);
        const id = file.record?.id;
        if (id !== undefined && owners.has(id))
          throw new InputError(path, 1, `#${id} is also described by ${owners.get(id)}`);
        if (id !== undefined) owners.set(id, path);
        files.set(path, file);
      });
    }
    return files;
  }

  private read(path: string, stamp: string, old: Known | undefined): Known {
    const { text, notice } = readSource(path);
    if (notice && text !== old?.text) this.game.world.log(notice);
    const record = parseObjectFile(this.game.world, path, text);
    // Otherwise a damaged first line would have the whole file typed as commands.
    if (old?.record && !record)
      throw new InputError(path, 1, `the line "@@ stampede ... #${old.record.id}" is missing`);
    return { path, text, stamp, record };
  }
}

/** The lines for a log. */
export function describeReload({ files, errors, warnings, conflicts, orphans }: ReloadReport): string[] {
  if (errors.length > 0)
    return [
      ...errors.map(({ message }) => `*** ${message}`),
      '*** RELOAD: nothing was applied; the old code keeps running',
    ];
  return [
    ...describeWarnings(warnings),
    ...conflicts.map(
      ({ file, attribute, text }) =>
        `### RELOAD: ${attribute} was also changed inside the game, and stays ${text === undefined ? 'removed' : JSON.stringify(text)}; edit it again in ${file} to replace that`,
    ),
    ...orphans.map((id) => `### RELOAD: #${id} has no file now, and stays in the game`),
    ...(files.length > 0 ? [`RELOAD: applied ${files.length > 3 ? `${files.length} files` : files.join(', ')}`] : []),
  ];
}
