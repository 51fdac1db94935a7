/** Applies the edits made to a source tree to the world that is running. */
import { isDeepStrictEqual } from 'node:util';
import { diagnosticsInFile, printObjdef, type WrittenCode } from '../../../compiler/moo/objdef/index.ts';
import { appliedFilesOf } from '../../host/applied-files.ts';
import { checkKinship } from '../../host/kinship.ts';
import { collectInputError, type InputError } from '../../host/read-text.ts';
import { compileForDebugger } from '../code/debugging.ts';
import { objectsOf, type Parts, programFor } from '../formats/tree/definitions.ts';
import { listTreeFiles, type SourceTree, TreeError, type TreeFile } from '../formats/tree/files.ts';
import { pairVerbs } from '../formats/tree/pair-verbs.ts';
import { fromByteString } from '../values/index.ts';
import { peekProperty } from '../world/record.ts';
import type { World } from '../world/world.ts';
import type { Change } from './change.ts';
import { Identities } from './identities.ts';
import { likenessOf } from './likeness.ts';
import { type Listed, listedIn, planListings } from './listings.ts';
import { Merge } from './merge.ts';
import { applyAttributes, applyLocations, applyParents, editOf } from './objects.ts';
import { type Edit, type InFile, type Outline, outlineOf } from './outline.ts';
import { PropertyChanges } from './properties.ts';
import type { ReloadReport } from './report.ts';
import { TreeReader } from './tree-reader.ts';
import { Undo } from './undo.ts';
import { applyVerbs, hasCode, isSameText, pointAt, verbMember } from './verbs.ts';
import { newWarnings } from './warnings.ts';

interface Revision {
  readonly was: Outline | undefined;
  readonly now: Outline;
}

const isNumbered = ([{ definition }]: Parts): boolean => definition.self.kind === 'object';

/** What the server would refuse from `@program`. A verb that was broken before holds nothing up until it is edited. */
function codeErrors(was: readonly WrittenCode[], now: readonly InFile<WrittenCode>[]): TreeError[] {
  const edited = now.filter((verb) => !was.some((old) => isSameText(old, verb)));
  return edited.flatMap((verb) => {
    const found = programFor(verb.file, verb)?.parse().diagnostics ?? [];
    return diagnosticsInFile(
      verb,
      found.map((fault) => ({ ...fault, severity: 'error' })),
    )
      .filter(({ severity }) => severity === 'error')
      .map((fault) => new TreeError(verb.file, fault));
  });
}

/** What a file says that has no number in the world. */
function unnumberedText(file: TreeFile | undefined): string {
  const objects = file?.content.objects.filter(({ self }) => self.kind === 'anonymous');
  return printObjdef({ objects, waifs: file?.content.waifs });
}

/** Those with an entry of a `world` block that is new or has changed. */
function filesWithWorldEdits(was: Iterable<TreeFile>, now: readonly TreeFile[]): TreeFile[] {
  const old = new Map([...was].flatMap(({ content }) => [...content.world]));
  return now.filter(({ content }) =>
    [...content.world].some(([name, datum]) => !isDeepStrictEqual(datum, old.get(name))),
  );
}

export class TreeReloader {
  /** The verbs, as `#12:look`, whose code in the world was not that of their files when tracking began. */
  readonly differing: string[] = [];
  private readonly reader: TreeReader;
  private readonly identities: Identities;
  /** Whether the world is known to have had the files of `described`. Until then they say nothing of whose tree it is. */
  private isTrusted: boolean;
  private files: ReadonlyMap<string, TreeFile>;
  /** By label, and kept when a file goes, so that a file that is moved or comes back is compared with its last self. */
  private readonly applied = new Map<string, Parts>();
  private readonly listed: Listed;
  private described: ReadonlyMap<string, Parts>;
  /** The texts of conflicts that have been reported. The next edit may replace those. */
  private readonly reported = new Map<string, string | undefined>();

  /**
   * Begins from the files as the world last had them applied, or else as they are now. Those are taken to be in the
   * world already, except for objects that the world has never had.
   */
  constructor(
    private readonly world: World,
    private readonly folder: string,
  ) {
    this.reader = new TreeReader(folder);
    this.identities = new Identities(world);
    const recalled = this.lastApplied();
    const tree = recalled ?? this.present();
    this.isTrusted = recalled !== undefined;
    this.files = new Map(tree.files.map((file) => [file.path, file]));
    this.listed = listedIn(tree.files);
    this.described = objectsOf(tree);
    for (const [label, parts] of this.described) {
      if (!isNumbered(parts) || Number(parts[0].definition.self.id) > world.maxObject) continue;
      this.applied.set(label, parts);
      const outline = outlineOf(parts);
      this.identities.recall(outline);
      this.compare(outline);
    }
    if (this.isTrusted) return;
    // The first reload reports a tree that fails this.
    collectInputError([], () => {
      this.checkKinship(this.described);
      this.isTrusted = true;
    });
    if (!this.isTrusted) this.differing.length = 0;
  }

  /** Only between tasks. */
  reload(): ReloadReport {
    const report: ReloadReport = { files: [], errors: [], warnings: [], conflicts: [], orphans: [] };
    const tree = this.reader.read(report.errors);
    if (report.errors.length > 0) return report;
    collectInputError(report.errors, () => {
      const objects = objectsOf(tree);
      this.checkKinship(objects);
      const changed = [...objects].filter(([label, parts]) => isNumbered(parts) && !this.isApplied(label, parts));
      const revisions = changed.map(([label, parts]): Revision => {
        const was = this.applied.get(label);
        return { was: was && outlineOf(was), now: outlineOf(parts) };
      });
      const listed = listedIn(tree.files);
      report.errors.push(...revisions.flatMap(({ was, now }) => codeErrors(was?.verbs ?? [], now.verbs)));
      report.errors.push(...codeErrors([...this.listed.values()], [...listed.values()]));
      if (report.errors.length > 0) return;
      const merge = new Merge(this.reported);
      this.apply(
        { world: this.world, undo: new Undo(this.world), merge, identities: this.identities },
        revisions,
        listed,
      );

      const saved = tree.files.filter(({ path, text }) => this.files.get(path)?.text !== text);
      for (const file of saved) {
        if (unnumberedText(file) === unnumberedText(this.files.get(file.path))) continue;
        merge.note('restart', file, 'an anonymous object or a waif');
      }
      for (const file of filesWithWorldEdits(this.files.values(), saved))
        merge.note('restart', file, 'the world block');
      const added = revisions.filter(({ was }) => was === undefined).map(({ now }) => now.file);
      report.files.push(...new Set([...saved, ...added].map(({ path }) => path)));
      const present = new Map(tree.files.map(({ path, text }) => [path, text]));
      const replaced = [...this.files.values()].filter(({ path, text }) => present.get(path) !== text);
      report.warnings.push(...newWarnings(replaced, saved, this.world.older));
      report.conflicts.push(...merge.conflicts);
      report.orphans.push(...this.orphansOf(objects));
      for (const { member, text, outcome } of merge.conflicts) {
        if (outcome === 'kept') this.reported.set(member, text);
        else this.reported.delete(member);
      }
      for (const [label, parts] of changed) this.applied.set(label, parts);
      this.files = new Map(tree.files.map((file) => [file.path, file]));
      this.described = objects;
      this.isTrusted = true;
      const numbers = [...objects.values()].filter(isNumbered).map(([{ definition }]) => Number(definition.self.id));
      appliedFilesOf(this.world).replace(this.folder, tree.files, numbers);
      this.identities.reportLost();
    });
    return report;
  }

  private checkKinship(objects: ReadonlyMap<string, Parts>): void {
    const likeness = likenessOf(this.world, objects, this.isTrusted ? this.described : new Map());
    checkKinship(appliedFilesOf(this.world), this.folder, likeness);
  }

  private lastApplied(): SourceTree | undefined {
    const errors: InputError[] = [];
    const sources = appliedFilesOf(this.world).in(this.folder, listTreeFiles(this.folder));
    const tree = sources && this.reader.recall(sources, errors);
    return errors.length === 0 ? tree : undefined;
  }

  private present(): SourceTree {
    const errors: InputError[] = [];
    const tree = this.reader.read(errors);
    if (errors.length > 0) throw errors[0];
    return tree;
  }

  private compare(outline: Outline): void {
    const live = pairVerbs(outline.verbs, this.world.obj(outline.id).record?.verbs ?? []);
    for (const written of outline.verbs) {
      const verb = live.get(written);
      const member = fromByteString(verbMember(outline, written));
      if (verb !== undefined && hasCode(verb, written)) pointAt(verb, written);
      else this.differing.push(member);
      if (verb === undefined) this.reported.set(member, undefined);
    }
  }

  private isApplied(label: string, parts: Parts): boolean {
    const old = this.applied.get(label);
    return old?.length === parts.length && old.every(({ definition }, index) => definition === parts[index].definition);
  }

  private orphansOf(objects: ReadonlyMap<string, Parts>): number[] {
    return [...this.described]
      .filter(([label, parts]) => isNumbered(parts) && !objects.has(label))
      .map(([, [{ definition }]]) => Number(definition.self.id))
      .filter((id) => this.world.obj(id).record !== null);
  }

  /** The steps that can be refused come first, and are undone if one is. */
  private apply(change: Change, revisions: readonly Revision[], listed: Listed): void {
    const applyListings = planListings(change, this.listed, listed);
    let edits: Edit[];
    let properties: PropertyChanges;
    try {
      edits = revisions.flatMap(({ was, now }) => editOf(change, was, now) ?? []);
      properties = new PropertyChanges(change, edits);
      properties.remove();
      applyParents(change, edits);
      applyLocations(change, edits);
      properties.add();
      properties.update();
    } catch (error) {
      change.undo.rollBack();
      throw error;
    }
    for (const edit of edits) {
      this.identities.bind(edit.now.id, edit.record);
      applyAttributes(change, edit);
      applyVerbs(change, edit);
    }
    properties.finish();
    const listedOn = applyListings();
    for (const [key, verb] of listed) this.listed.set(key, verb);
    const { options, system } = this.world;
    const holder = peekProperty(system.record, 'server_options');
    if (edits.some(({ record }) => record.self === holder)) options.load();
    compileForDebugger(this.world, [...edits.map(({ record }) => record), ...listedOn]);
  }
}
