import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import type { Property } from '../ast.ts';
import { isFreeName } from '../older/language.ts';
import { BUILTIN_PROPERTIES, type BuiltinProperty } from '../vocabulary.ts';
import { type Body, FRAME } from './body.ts';
import { lowerAll } from './expression.ts';
import { asValue, type Operand, valueOperand } from './operand.ts';

/** The built-in properties that real code reads all the time. */
const READERS: Partial<Record<BuiltinProperty, string>> = {
  name: '$nameOf',
  owner: '$ownerOf',
  location: '$locationOf',
  contents: '$contentsOf',
  wizard: '$wizardFlagOf',
  programmer: '$programmerFlagOf',
};

export function literalText({ held }: Operand): string | null {
  return held?.kind === 'literal' && held.node.kind === 'string' ? held.node.value : null;
}

/** The inline cache for a literal name that is not built in. */
function siteFor(body: Body, name: Operand): js.Identifier | null {
  const text = literalText(name);
  if (text === null) return null;
  const key = text.toLowerCase();
  if (BUILTIN_PROPERTIES.includes(key as BuiltinProperty) && !isFreeName(key, body.unit.program.as)) return null;
  return body.unit.hoist(text, b.construct(body.unit.helper('$PropertySite'), name.code));
}

/** How the name of a lookup's helper ends, which says what it does when it finds nothing. */
export function mannerOf(body: Body, softly: boolean): string {
  return softly ? 'Softly' : body.debug ? '' : 'OrError';
}

/** With `softly`, a missing property starts unwinding instead of throwing. */
export function readProperty(body: Body, object: Operand, name: Operand, softly = false): js.Expression {
  const target = asValue(body.unit, object);
  const site = siteFor(body, name);
  body.charge(1);
  const manner = mannerOf(body, softly);
  if (site) return body.attempt(`$get${manner}`, FRAME, target, site);
  const key = literalText(name)?.toLowerCase() ?? '';
  if (Object.hasOwn(READERS, key)) return body.attempt(READERS[key as BuiltinProperty] as string, FRAME, target);
  return body.attempt(`$getNamed${manner}`, FRAME, target, asValue(body.unit, name));
}

/** Gives the value that was stored. */
export function writeProperty(body: Body, object: Operand, name: Operand, value: js.Expression): js.Expression {
  const site = siteFor(body, name);
  body.charge(1);
  return body.attempt(
    site ? '$put' : '$putNamed',
    FRAME,
    asValue(body.unit, object),
    site ?? asValue(body.unit, name),
    value,
  );
}

export function lowerProperty(body: Body, node: Property, softly = false): Operand {
  const [object, name] = lowerAll(body, [node.object, node.name]);
  return valueOperand(readProperty(body, object, name, softly), body.typeOf(node));
}
