/** What `help` and editors say about a builtin. */
import type { Builtin } from './declare.ts';

export const usageOf = ({ name, params, returns }: Builtin): string =>
  `${name}(${params.join(', ')}) => ${returns === 'count' ? 'int' : returns}`;

export const summaryOf = ({ summary, wizardOnly }: Builtin): string =>
  wizardOnly ? `${summary} For wizards only.` : summary;
