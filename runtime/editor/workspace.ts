/** Sorts the files that an editor opens into projects. */
import { readdirSync } from 'node:fs';
import { dirname, join, sep } from 'node:path';
import type { OpenTexts } from './folder.ts';
import type { Project } from './language.ts';

export interface Language {
  /** The top of the source tree that a file is in, if something marks it. */
  treeTopOf(path: string): string | undefined;
  listTree(top: string): string[];
  isSourceName(name: string): boolean;
  /** `list` gives the project's files on the disk. `top` is given where they are a whole tree. */
  openProject(list: () => string[], open: OpenTexts, top: string | undefined): Project;
}

interface Surroundings {
  readonly key: string;
  readonly list: () => string[];
  readonly top?: string;
}

interface Entry {
  readonly key: string;
  readonly language: Language;
  readonly project: Project;
  readonly open: Map<string, string>;
}

/** Reading ahead waits so long after an edit, to stay out of the way of the next. */
const QUIET_MS = 50;

export class Workspace {
  /** The folders that the editor has open. */
  folders: string[] = [];
  private lastEdit = 0;
  private readonly entries: Entry[] = [];
  private readonly byPath = new Map<string, Entry>();

  private whenQuiet(steps: Iterator<unknown>): void {
    const step = (): void => {
      try {
        const isQuiet = performance.now() - this.lastEdit >= QUIET_MS;
        if (!isQuiet || !steps.next().done) setTimeout(step, isQuiet ? 0 : QUIET_MS).unref();
      } catch {
        // The request that needs this file will fail in the same way, and report it.
      }
    };
    setTimeout(step).unref();
  }

  /** A file that no tree claims goes with the editor's folder, or else with the files beside it. */
  private surroundings(path: string, language: Language): Surroundings {
    const top = language.treeTopOf(path);
    const tree = top ?? this.folders.toSorted().findLast((folder) => path.startsWith(folder + sep));
    if (tree !== undefined) return { key: `tree ${tree}`, list: () => language.listTree(tree), top };
    const folder = dirname(path);
    const names = (): string[] => readdirSync(folder).filter(language.isSourceName);
    return { key: `folder ${folder}`, list: () => names().map((name) => join(folder, name)) };
  }

  /** `isOnDisk` is false for a buffer that has no file yet, whose `path` is any name of its own. */
  open(path: string, text: string, language: Language, isOnDisk: boolean): void {
    const alone: Surroundings = { key: path, list: () => [] };
    const { key, list, top } = isOnDisk ? this.surroundings(path, language) : alone;
    let entry = this.entries.find((each) => each.key === key && each.language === language);
    if (entry) entry.project.refresh();
    else {
      const open = new Map<string, string>();
      entry = { key, language, open, project: language.openProject(list, open, top) };
      this.entries.push(entry);
      this.whenQuiet(entry.project.readAhead());
    }
    this.byPath.set(path, entry);
    this.change(path, text);
  }

  change(path: string, text: string): void {
    this.lastEdit = performance.now();
    this.byPath.get(path)?.open.set(path, text.replace(/\r\n?/g, '\n').replace(/^\ufeff/, ' '));
  }

  close(path: string): void {
    const entry = this.byPath.get(path);
    this.byPath.delete(path);
    entry?.open.delete(path);
  }

  projectOf(path: string): Project | undefined {
    return this.byPath.get(path)?.project;
  }

  projects(): Project[] {
    return this.entries.map(({ project }) => project);
  }
}
