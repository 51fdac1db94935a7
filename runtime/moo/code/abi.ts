/**
 * Everything that compiled MOOcode uses. Raise `ABI_VERSION` whenever a name or its meaning changes,
 * or the emitter's output does: compiled folders with another version are rebuilt from their sources.
 */
export const ABI_VERSION = 1;

export { countCharacters as $countCharacters } from '../../host/text/code-points.ts';
export { checkPace as $checkPace } from '../tasks/budget.ts';
export { attempt as $attempt, attemptCall as $attemptCall, spend as $spend } from '../tasks/places.ts';
export { callerOf as $callerOf, verbNameOf as $verbNameOf, watch as $watch } from '../tasks/variables.ts';
export {
  checkList as $checkList,
  checkMap as $checkMap,
  E_ARGS as $E_ARGS,
  E_DIV as $E_DIV,
  E_EXEC as $E_EXEC,
  E_FILE as $E_FILE,
  E_FLOAT as $E_FLOAT,
  E_INTRPT as $E_INTRPT,
  E_INVARG as $E_INVARG,
  E_INVIND as $E_INVIND,
  E_MAXREC as $E_MAXREC,
  E_NACC as $E_NACC,
  E_NONE as $E_NONE,
  E_PERM as $E_PERM,
  E_PROPNF as $E_PROPNF,
  E_QUOTA as $E_QUOTA,
  E_RANGE as $E_RANGE,
  E_RECMOVE as $E_RECMOVE,
  E_TYPE as $E_TYPE,
  E_VARNF as $E_VARNF,
  E_VERBNF as $E_VERBNF,
  EMPTY_LIST as $EMPTY_LIST,
  EMPTY_MAP as $EMPTY_MAP,
  equals as $equals,
  Float as $Float,
  isTrue as $isTrue,
  limits as $limits,
  listOf as $listOf,
  mapLike as $mapLike,
  sublist as $sublist,
  toArray as $toArray,
  toStr as $toStr,
  typeOf as $typeOf,
} from '../values/index.ts';
export {
  divideFloats as $divideFloats,
  negate as $negate,
  power as $power,
} from './operators/arithmetic.ts';
export {
  bitAnd as $bitAnd,
  bitOr as $bitOr,
  bitXor as $bitXor,
  complement as $complement,
  shiftLeft as $shiftLeft,
  shiftRight as $shiftRight,
} from './operators/bitwise.ts';
export {
  builtinEntry as $builtin,
  invoke as $invoke,
  invokeNow as $invokeNow,
  named as $builtinNamed,
  quietBuiltinEntry as $quietBuiltin,
  softBuiltinEntry as $softBuiltin,
} from './operators/builtin-calls.ts';
export {
  argumentList as $argumentList,
  call as $call,
  callNamed as $callNamed,
  callNamedSoftly as $callNamedSoftly,
  callWith as $callWith,
  PassSite as $PassSite,
  passAt as $pass,
  VerbSite as $VerbSite,
} from './operators/call-sites.ts';
export {
  checkRange as $checkRange,
  constantMap as $constantMap,
  elementsOf as $elementsOf,
  insert as $insert,
  keyAt as $keyAt,
  keysOf as $keysOf,
  map as $map,
  numberOf as $numberOf,
  objectNumbered as $objectNumbered,
  scatterOffset as $scatterOffset,
  successor as $successor,
} from './operators/collections.ts';
export {
  contentsOf as $contentsOf,
  locationOf as $locationOf,
  nameOf as $nameOf,
  ownerOf as $ownerOf,
  programmerFlagOf as $programmerFlagOf,
  wizardFlagOf as $wizardFlagOf,
} from './operators/common-properties.ts';
export {
  equalsText as $equalsText,
  truthOrError as $truthOrError,
} from './operators/comparison.ts';
export {
  add as $add,
  addText as $addText,
  append as $append,
  asList as $asList,
  atLeast as $atLeast,
  atMost as $atMost,
  characterAt as $characterAt,
  checkCollection as $checkCollection,
  descend as $descend,
  divide as $divide,
  finite as $finite,
  floatOperand as $floatOperand,
  greater as $greater,
  index as $index,
  indexSoftly as $indexSoftly,
  lastKey as $lastKey,
  length as $length,
  less as $less,
  list as $list,
  modulo as $modulo,
  multiply as $multiply,
  positionIn as $positionIn,
  range as $range,
  scatter as $scatter,
  setIndex as $setIndex,
  setOwned as $setOwned,
  splice as $splice,
  subtract as $subtract,
} from './operators/fast-paths.ts';
export {
  box as $box,
  fork as $fork,
  refuelAt as $refuel,
  resumed as $resumed,
  share as $share,
  unbox as $unbox,
  unwind as $unwind,
} from './operators/frames.ts';
export {
  caught as $caught,
  handles as $handles,
  holdError as $holdError,
  isRaising as $isRaising,
  missingArgument as $missingArgument,
  raiseAgain as $raiseAgain,
  startRaising as $raise,
  takeCode as $takeCode,
  takeErrorList as $takeError,
  unset as $unset,
  wrongArguments as $wrongArguments,
} from './operators/handlers.ts';
export {
  descendOrWait as $descendOrWait,
  firstKey as $firstKey,
  indexOrWait as $indexOrWait,
  setIndexOrWait as $setIndexOrWait,
  setRange as $setRange,
} from './operators/indexing.ts';
export {
  multiplyLow as $multiplyLow,
  orLow as $orLow,
  productModulo as $productModulo,
  shiftLeftLow as $shiftLeftLow,
  xorLow as $xorLow,
} from './operators/modular.ts';
export * from './operators/older.ts';
export {
  isErr as $isErr,
  isInt as $isInt,
  isList as $isList,
  isObj as $isObj,
  isStr as $isStr,
} from './operators/predicates.ts';
export {
  get as $get,
  getNamed as $getNamed,
  getNamedSoftly as $getNamedSoftly,
  PropertySite as $PropertySite,
  put as $put,
  putNamed as $putNamed,
} from './operators/properties.ts';
export { literalsOf as $literalsOf } from './shared-code.ts';
