/** All that compiled softcode imports. A change to what any of it means is a new version. */
export { SOFTCODE_ABI_VERSION as $version } from '../../../compiler/softcode/version.ts';
export { capitalize as $capitalize } from '../values/markup.ts';
export {
  appendContents as $appendContents,
  clip as $clip,
  clipTrimmed as $clipTrimmed,
  isTrue as $isTrue,
  text as $text,
} from '../values/value.ts';
export { findText as $findText } from './attribute-sites.ts';
export { printList as $printList } from './collector.ts';
export { callComputed as $callComputed, evaluateNested as $evaluate } from './evaluate.ts';
export {
  counted as $counted,
  overflow as $overflow,
  refusal as $refusal,
  refuses as $refuses,
} from './evaluation.ts';
export {
  badDelimiter as $badDelimiter,
  beginLoop as $beginLoop,
  isDelimiter as $isDelimiter,
  isInert as $isInert,
} from './iteration.ts';
export { bind as $bind, setNamed as $setNamed, unbind as $unbind } from './registers.ts';
export {
  capture as $capture,
  hasCaptures as $hasCaptures,
  loopItem as $loopItem,
  register as $register,
  substitute as $substitute,
  switchSubject as $switchSubject,
  usage as $usage,
  variable as $variable,
  warnOfComma as $warnOfComma,
} from './substitutions.ts';
export {
  beginSwitch as $beginSwitch,
  pattern as $pattern,
  spliceSubject as $spliceSubject,
  withoutMarkup as $withoutMarkup,
} from './switching.ts';
export { beginTrace as $beginTrace, endTrace as $endTrace } from './trace.ts';
export { restoreRegisters as $restoreRegisters, saveRegisters as $saveRegisters } from './ufun.ts';
