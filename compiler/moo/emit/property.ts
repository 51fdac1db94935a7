import type * as js from 'estree';
import type { Property } from '../ast.ts';
import { isFreeName } from '../older/language.ts';
import { BUILTIN_PROPERTIES, type BuiltinProperty } from '../vocabulary.ts';
import type { Body } from './body.ts';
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
function siteFor(body: Body, target: js.Expression, name: Operand, softly = false): js.Identifier | null {
  const text = literalText(name);
  if (text === null) return null;
  const key = text.toLowerCase();
  if (BUILTIN_PROPERTIES.includes(key as BuiltinProperty) && !isFreeName(key, body.unit.program.as)) return null;
  return body.unit.site('$PropertySite', text, target, softly);
}

/** With `softly`, a missing property starts unwinding instead of throwing. */
export function readProperty(body: Body, object: Operand, name: Operand, softly = false): js.Expression {
  const target = asValue(body.unit, object);
  const site = siteFor(body, target, name, softly);
  body.charge(1);
  if (site) return body.attempt('$get', target, site);
  const key = literalText(name)?.toLowerCase() ?? '';
  if (Object.hasOwn(READERS, key)) return body.attempt(READERS[key as BuiltinProperty] as string, target);
  return body.attempt(softly ? '$getNamedSoftly' : '$getNamed', target, asValue(body.unit, name));
}

/** Gives the value that was stored. */
export function writeProperty(body: Body, object: Operand, name: Operand, value: js.Expression): js.Expression {
  const target = asValue(body.unit, object);
  const site = siteFor(body, target, name);
  body.charge(1);
  return body.attempt(site ? '$put' : '$putNamed', target, site ?? asValue(body.unit, name), value);
}

export function lowerProperty(body: Body, node: Property, softly = false): Operand {
  const [object, name] = lowerAll(body, [node.object, node.name]);
  return valueOperand(readProperty(body, object, name, softly), body.typeOf(node));
}
