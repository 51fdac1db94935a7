/** Functions that read or evaluate an attribute. */
import { Mode } from '../../../../compiler/softcode/modes.ts';
import { type Lazy, lazyGroup, MANY, valueGroup } from '../../eval/declare.ts';
import { evaluateNested } from '../../eval/evaluate.ts';
import type { Frame } from '../../eval/frame.ts';
import { readOwnAttribute } from '../../eval/own-attribute.ts';
import type { Reference } from '../../eval/reference.ts';
import { substitute } from '../../eval/substitutions.ts';
import { applyUfun, attributeUfun, findUfun } from '../../eval/ufun.ts';
import { Errors } from '../../values/errors.ts';
import { strictInteger } from '../../values/numbers.ts';
import { clip, plain, text, type Value } from '../../values/value.ts';
import { Attr, type Attribute } from '../../world/attribute.ts';
import { canReadAttribute, findAttribute } from '../../world/attributes.ts';
import { matchOrTell } from '../../world/match.ts';
import type { MushObject } from '../../world/object.ts';
import { canEvaluate, canExamine } from '../../world/permissions.ts';
import { upper } from '../../world/text.ts';

const TITLE = 'Evaluation';
/** The most arguments that an attribute can be called with. */
export const MOST_ARGUMENTS = 30;
const CALL = { args: [1, MOST_ARGUMENTS + 1], evaluates: true } as const;
const CALL_USAGE = '[object/]attribute[, argument ...]';
const DEFAULT_USAGE = '[object/]attribute, default[, argument ...]';

function call(frame: Frame, name: string, args: Value[], lambda: boolean): Value {
  const ufun = findUfun(frame, name, { lambda });
  return typeof ufun === 'string' ? ufun : applyUfun(frame, ufun, args);
}

const callAttribute = (frame: Frame, name: Value, ...args: Value[]): Value => call(frame, text(name), args, false);

function callParent(frame: Frame, name: Value, ...args: Value[]): Value {
  const { executor } = frame;
  const attribute = executor.parent && findAttribute(executor.parent, upper(text(name)));
  if (!attribute || attribute.has(Attr.internal | Attr.noInherit)) return '';
  return applyUfun(frame, attributeUfun(executor, attribute), args);
}

function callOrDefault(frame: Frame, name: Lazy, otherwise?: Lazy, ...args: Lazy[]): Value {
  const ufun = findUfun(frame, text(name.run(frame)), { lambda: false, required: true });
  if (typeof ufun === 'string') return otherwise?.run(frame) ?? '';
  return applyUfun(
    frame,
    ufun,
    args.map((arg) => arg.run(frame)),
  );
}

const resolve = (frame: Frame, name: Value): Reference =>
  frame.evaluation.softcode.references.get(text(name)).resolve(frame.executor);

/** Evaluates an attribute as its object, with the executor for enactor and all else shared. */
function evaluateAttribute(frame: Frame, thing: MushObject, attribute: Attribute): Value {
  const { executor } = frame;
  if (!canEvaluate(executor, thing, attribute)) return Errors.permission;
  return evaluateNested(frame.as(thing, executor, executor), attribute.value, Mode.normal);
}

function evaluateNamed(frame: Frame, objectName: string, name: string): Value {
  const { executor } = frame;
  const thing = matchOrTell(executor, objectName);
  if (!thing) return Errors.notVisible;
  const attribute = findAttribute(thing, upper(name));
  if (attribute && canReadAttribute(executor, thing, attribute)) return evaluateAttribute(frame, thing, attribute);
  return attribute || !canExamine(executor, thing) ? Errors.attributePermission : '';
}

function readOwn(frame: Frame, written: Value): Value {
  const { executor } = frame;
  const name = plain(written);
  if (name.length === 1 && '#@!nNlLcC'.includes(name)) return substitute(frame, name.toLowerCase());
  const index = name.charCodeAt(0) > 0x39 ? undefined : strictInteger(name);
  if (index !== undefined) return index >= 0 && index < MOST_ARGUMENTS ? (frame.args[index] ?? '') : Errors.range;
  return readOwnAttribute(executor, frame.evaluation.softcode.references.get(name, false));
}

export const attributeFunctions = [
  valueGroup(TITLE, {
    ufun: {
      ...CALL,
      aliases: ['u'],
      usage: CALL_USAGE,
      summary: 'Evaluates an attribute, with the arguments as `%0` and on.',
      run: callAttribute,
    },
    ulocal: {
      ...CALL,
      restrictions: ['localize'],
      usage: CALL_USAGE,
      summary: 'Like `u()`, and then restores the registers.',
      run: callAttribute,
    },
    ulambda: {
      ...CALL,
      usage: CALL_USAGE,
      summary: 'Like `u()`, and also takes `#lambda/code` and `#apply/function`.',
      run: (frame, name: Value, ...args: Value[]) => call(frame, text(name), args, true),
    },
    pfun: {
      ...CALL,
      usage: 'attribute[, argument ...]',
      summary: "Evaluates the parent's attribute as the executor.",
      run: callParent,
    },
    zfun: {
      ...CALL,
      usage: 'attribute[, argument ...]',
      summary: "Evaluates an attribute of the executor's zone.",
      run: (frame, name: Value, ...args: Value[]) =>
        frame.executor.zone ? call(frame, `${frame.executor.zone}/${name}`, args, false) : '#-1 INVALID ZONE',
    },
    eval: {
      args: [2, 2],
      evaluates: true,
      usage: 'object, attribute',
      summary: 'Evaluates an attribute, with the executor as its enactor.',
      run: (frame, object: Value, name: Value) => evaluateNamed(frame, text(object), text(name)),
    },
    get_eval: {
      args: [1, 1],
      evaluates: true,
      usage: 'object/attribute',
      summary: 'Like `eval()`.',
      run(frame, both: Value) {
        const written = text(both);
        const slash = written.indexOf('/');
        return slash < 0
          ? '#-1 BAD ARGUMENT FORMAT TO GET_EVAL'
          : evaluateNamed(frame, written.slice(0, slash), written.slice(slash + 1));
      },
    },
    v: {
      args: [1, 1],
      usage: 'attribute',
      summary: "The executor's attribute; or an argument, by number; or one of `%#`, `%@`, `%!`, `%n`, `%l` and `%c`.",
      run: readOwn,
    },
  }),
  lazyGroup(TITLE, {
    udefault: {
      args: [2, MOST_ARGUMENTS + 2],
      usage: DEFAULT_USAGE,
      summary: 'Like `u()`, or the default if the attribute cannot be called.',
      run: callOrDefault,
    },
    uldefault: {
      args: [1, MOST_ARGUMENTS + 2],
      restrictions: ['localize'],
      usage: DEFAULT_USAGE,
      summary: 'Like `udefault()`, and then restores the registers.',
      run: callOrDefault,
    },
    default: {
      args: [2, MANY],
      usage: '[object/]attribute[, [object/]attribute ...], default',
      summary: 'The first of the attributes that can be read, or the default.',
      run(frame, ...args) {
        for (let at = 0; at < args.length - 1; at++) {
          const { attribute, isReadable } = resolve(frame, args[at].run(frame));
          if (attribute && isReadable) return clip(attribute.value);
        }
        return args[args.length - 1].run(frame);
      },
    },
    edefault: {
      args: [2, 2],
      usage: '[object/]attribute, default',
      summary: 'Like `get_eval()`, or the default if the attribute cannot be read.',
      run(frame, name, otherwise) {
        const { thing, attribute, isReadable } = resolve(frame, name.run(frame));
        return thing && attribute && isReadable ? evaluateAttribute(frame, thing, attribute) : otherwise.run(frame);
      },
    },
  }),
];
