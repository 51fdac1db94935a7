/** What compiled code holds for a `u()`, `default()` or `get()` whose path is at least partly written out. */

import { hasMarkup } from '../values/markup.ts';
import { clip, type Value } from '../values/value.ts';
import { readAttribute } from '../world/attributes.ts';
import { namedOutright } from '../world/match.ts';
import { upper } from '../world/text.ts';
import type { Linked } from './fast-paths.ts';
import type { Frame } from './frame.ts';
import { Reference, textFound } from './reference.ts';
import { applyUfun, referencedUfun, restoreRegisters, saveRegisters } from './ufun.ts';

/** A whole path, or a name alone. It keeps its attribute until the executor or the database says otherwise. */
export class AttributeSite {
  private readonly reference: Reference;

  constructor(
    written: string,
    private readonly depth: number,
    private readonly recursion: number,
  ) {
    this.reference = new Reference(written);
  }

  call(frame: Frame, args: readonly Value[]): Value {
    const ufun = referencedUfun(frame.executor, this.reference, false);
    return typeof ufun === 'string' ? ufun : applyUfun(frame, ufun, args, this.depth, this.recursion);
  }

  callLocally(frame: Frame, args: readonly Value[]): Value {
    return restoreRegisters(frame, saveRegisters(frame), this.call(frame, args));
  }
}

/** The name after a computed object, which is usually the same object as last time. */
export class NameSite {
  private readonly reference: Reference;

  constructor(
    private readonly name: string,
    private readonly depth: number,
    private readonly recursion: number,
  ) {
    this.reference = new Reference(`me/${name}`);
  }

  call(frame: Frame, object: string, args: readonly Value[]): Value {
    const ufun = referencedUfun(frame.executor, this.referenceTo(frame, object), false);
    return typeof ufun === 'string' ? ufun : applyUfun(frame, ufun, args, this.depth, this.recursion);
  }

  callLocally(frame: Frame, object: string, args: readonly Value[]): Value {
    return restoreRegisters(frame, saveRegisters(frame), this.call(frame, object, args));
  }

  /** The attribute's text, if it can be read. */
  find(frame: Frame, object: string): string | undefined {
    return textFound(this.referenceTo(frame, object).resolve(frame.executor));
  }

  private referenceTo({ evaluation }: Frame, object: string): Reference {
    if (this.reference.aimAt(object)) return this.reference;
    return evaluation.softcode.references.get(clip(`${object}/${this.name}`));
  }
}

/** For a `default()` whose path is computed. */
export const findText = ({ evaluation, executor }: Frame, path: string): string | undefined =>
  textFound(evaluation.softcode.references.get(path).resolve(executor));

/** A path with a longer part than this might not fit the buffer. */
const LONGEST_PART = 200;

/** One `get()`. It leaves to `general` any object that is not named by `me` or a dbref. */
export class ReaderSite {
  private readonly key: string;

  /** `name` is empty if it is computed. */
  constructor(
    private readonly general: Linked,
    private readonly name: string,
  ) {
    this.key = upper(name);
  }

  read(frame: Frame, written: string): Value {
    const object = written.length < LONGEST_PART ? namedOutright(frame.executor, written) : undefined;
    return object ? clip(readAttribute(frame.executor, object, this.key)) : this.readSlowly(frame, written, this.name);
  }

  readNamed(frame: Frame, written: string, name: string): Value {
    const isPlain = written.length + name.length < LONGEST_PART && !hasMarkup(name);
    const object = isPlain ? namedOutright(frame.executor, written) : undefined;
    return object ? clip(readAttribute(frame.executor, object, upper(name))) : this.readSlowly(frame, written, name);
  }

  private readSlowly(frame: Frame, object: string, name: string): Value {
    return this.general(frame, clip(`${object}/${name}`)) as Value;
  }
}
