import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import { mangle } from '../../emit/names.ts';
import { inferBody } from '../analyse/infer.ts';
import type { VerbOptions } from '../analyse/options.ts';
import { initialType } from '../analyse/predefined.ts';
import { ANY_OR_UNSET, Kind } from '../analyse/types.ts';
import type { Fork, Program } from '../ast.ts';
import type { BodyLayout } from '../resume-layout.ts';
import { PREDEFINED_VARIABLES } from '../vocabulary.ts';
import { Body } from './body.ts';
import { directForm, resumableForm } from './forms.ts';
import { emitReturn } from './jump.ts';
import { WORLD } from './literal.ts';
import { emitBlock, forkName } from './statement.ts';
import { Unit } from './unit.ts';

export interface EmitOptions extends VerbOptions {
  /** The verb's names; the first one names the functions. */
  readonly names: string;
  /** How many lines of the mapped source come before the verb's text. */
  readonly lineOffset?: number;
  /** How many columns come before each of its lines. */
  readonly columnOffset?: number;
}

/**
 * Most verbs never park, so their resumable forms are kept apart and loaded only when one does. A debugger needs
 * both at once, to set its breakpoints in them.
 */
export type Forms = 'direct' | 'resumable' | 'both';

export interface EmittedVerb {
  /** The statements of a function of `$world`, which return the verb's code. */
  factory(forms: Forms): js.Statement[];
  /** The names that the factories made so far need from the runtime. */
  readonly helpers: ReadonlySet<string>;
  /** The verb's own body, then each fork's in source order. */
  readonly layouts: BodyLayout[];
  /** The names of what a frame saves. */
  readonly variables: string[];
}

export function functionNameOf(verbNames: string): string {
  return mangle(verbNames.trim().split(' ', 1)[0].replaceAll('*', '').slice(0, 60));
}

/** The body of a function of `$runtime`, which returns the factory. */
export function verbScript(emitted: EmittedVerb, forms: Forms): js.Program {
  const factory = b.eager(b.functionExpression(null, [WORLD], emitted.factory(forms)));
  return b.program([b.fixed(b.objectPattern([...emitted.helpers].sort()), b.id('$runtime')), b.returns(factory)]);
}

export function emitVerb(program: Program, options: EmitOptions): EmittedVerb {
  const unit = new Unit(program, options, options.lineOffset ?? 0, options.columnOffset ?? 0);
  const names = unit.locals.map((slot) => program.variables[slot]);
  const variables = b.array(names.map(b.literal));
  const layouts: BodyLayout[] = [];

  function lowerBody(fork: Fork | null): (forms: Forms) => Record<string, js.Expression | undefined> {
    const block = fork?.body ?? program.body;
    const isDetached = options.forkLine !== undefined;
    const isFork = fork !== null || isDetached;
    const isUnknown = (slot: number): boolean =>
      isDetached ? !unit.isConstant(slot) : isFork && unit.usage.assigned.has(slot);
    const facts = inferBody(
      block,
      program.variables.map((_, slot) => (isUnknown(slot) ? ANY_OR_UNSET : initialType(slot))),
      unit.options,
    );
    const holdsOnlyFloats = (slot: number): boolean =>
      slot >= PREDEFINED_VARIABLES.length && facts.assignedKinds[slot] === Kind.FLOAT;
    const body = new Body(unit, facts, new Set(isFork || !options.debug ? [] : unit.locals.filter(holdsOnlyFloats)));
    const statements = body.aside(() => {
      emitBlock(body, block);
      if (body.isReachable) emitReturn(body, () => b.literal(0));
    });
    layouts.push({ fork, points: body.points });
    const name = functionNameOf(options.names);
    const start = { line: (fork?.at.line ?? 1) + unit.lineOffset, column: 1 };
    const line = fork ? (unit.lines.get(fork) as number) + 1 : options.forkLine;
    return (forms) => {
      // A resumable form may fork, and so needs the direct forms of the forks.
      const hasDirect = forms !== 'resumable' || fork !== null;
      const hasResumable = forms !== 'direct' && body.points.length > 0;
      return {
        variables,
        fork: fork ? b.literal(unit.forks.indexOf(fork)) : undefined,
        line: line === undefined ? undefined : b.literal(line),
        direct: hasDirect ? b.at(start, b.eager(directForm(body, statements, name, isFork))) : undefined,
        resumable: hasResumable ? b.at(start, b.eager(resumableForm(body, statements, name))) : undefined,
      };
    };
  }

  const main = lowerBody(null);
  const forks = unit.forks.map(lowerBody);
  const forkList = forks.length > 0 ? b.array(forks.map((_, number) => b.id(forkName(number)))) : undefined;
  const factory = (forms: Forms): js.Statement[] => [
    ...unit.hoisted,
    ...forks.map((codeOf, number) => b.fixed(forkName(number), b.object(codeOf(forms)))),
    b.returns(b.object({ ...main(forms), forks: forkList })),
  ];
  return { factory, helpers: unit.helpers, layouts, variables: names };
}
