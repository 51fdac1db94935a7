/**
 * Everything that compiled MOOcode uses. Raise `ABI_VERSION` whenever a name or its meaning changes,
 * or the emitter's output does: compiled folders with another version are rebuilt from their sources.
 */
export const ABI_VERSION = 1;

export * from '../older/operators.ts';
export { checkPace as $checkPace } from '../tasks/budget.ts';
export {
  callVerb as $call,
  callVerbNamed as $callNamed,
  PassSite as $PassSite,
  passCached as $pass,
  VerbSite as $VerbSite,
} from '../tasks/calls.ts';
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
  add as $add,
  addText as $addText,
  divide as $divide,
  divideFloats as $divideFloats,
  finite as $finite,
  modulo as $modulo,
  multiply as $multiply,
  negate as $negate,
  power as $power,
  subtract as $subtract,
} from './operators/arithmetic.ts';
export {
  bitAnd as $bitAnd,
  bitOr as $bitOr,
  bitXor as $bitXor,
  complement as $complement,
  shiftLeft as $shiftLeft,
  shiftRight as $shiftRight,
} from './operators/bitwise.ts';
export { builtinEntry as $builtin, invoke as $invoke, invokeNow as $invokeNow } from './operators/builtin-calls.ts';
export {
  appendItem as $append,
  asList as $asList,
  checkCollection as $checkCollection,
  checkRange as $checkRange,
  checkText as $checkText,
  constantMap as $constantMap,
  elementsOf as $elementsOf,
  insert as $insert,
  keyAt as $keyAt,
  keysOf as $keysOf,
  length as $length,
  list as $list,
  map as $map,
  numberOf as $numberOf,
  objectNumbered as $objectNumbered,
  scatter as $scatter,
  scatterOffset as $scatterOffset,
  splice as $splice,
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
  atLeast as $atLeast,
  atMost as $atMost,
  equalsText as $equalsText,
  greater as $greater,
  less as $less,
  positionIn as $positionIn,
  truthOrError as $truthOrError,
} from './operators/comparison.ts';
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
  callNamedSoftly as $callNamedSoftly,
  callOrError as $callOrError,
  callSoftly as $callSoftly,
  caught as $caught,
  getNamedOrError as $getNamedOrError,
  getNamedSoftly as $getNamedSoftly,
  getOrError as $getOrError,
  getSoftly as $getSoftly,
  handles as $handles,
  holdError as $holdError,
  indexOrError as $indexOrError,
  indexSoftly as $indexSoftly,
  isRaising as $isRaising,
  quietly as $quietly,
  raiseAgain as $raiseAgain,
  startRaising as $raise,
  takeCode as $takeCode,
  takeErrorList as $takeError,
  unset as $unset,
} from './operators/handlers.ts';
export {
  characterAt as $characterAt,
  descend as $descend,
  firstKey as $firstKey,
  index as $index,
  lastKey as $lastKey,
  range as $range,
  setIndex as $setIndex,
  setOwned as $setOwned,
  setRange as $setRange,
} from './operators/indexing.ts';
export {
  multiplyLow as $multiplyLow,
  orLow as $orLow,
  productModulo as $productModulo,
  shiftLeftLow as $shiftLeftLow,
  xorLow as $xorLow,
} from './operators/modular.ts';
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
  PropertySite as $PropertySite,
  put as $put,
  putNamed as $putNamed,
} from './operators/properties.ts';
