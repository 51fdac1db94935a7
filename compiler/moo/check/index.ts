/** Finds in a verb's code what an interpreter finds only when it runs. */
import type { Diagnostic } from '../../emit/diagnostics.ts';
import { type ParseOptions, parse } from '../parse/index.ts';
import { forEachExpression, forEachStatement, statementExpressions } from '../walk.ts';
import { type Arities, checkCall } from './calls.ts';
import { findUnreachableCode } from './unreachable.ts';
import { findUnsetVariables } from './unset-variables.ts';

export type { Arities };

/** Syntax errors, or else findings, in the order of their positions. `arities` is keyed by name in lower case. */
export function check(source: string, arities: Arities, options: Omit<ParseOptions, 'isBuiltin'> = {}): Diagnostic[] {
  const { program, diagnostics } = parse(source, { ...options, isBuiltin: (name) => arities.has(name) });
  let findings: Diagnostic[] = diagnostics.map(({ serverMessage: _, ...diagnostic }) => diagnostic);
  if (program) {
    // These are found again among the calls.
    findings = findings.filter(({ code }) => code !== 'unknown-builtin');
    forEachStatement(program.body, (statement) => {
      for (const expression of statementExpressions(statement)) {
        forEachExpression(expression, (node) => {
          const fault = node.kind === 'builtinCall' && checkCall(node, arities);
          if (fault) findings.push(fault);
        });
      }
    });
    findings = findings.concat(findUnsetVariables(program), findUnreachableCode(program));
  }
  return findings.sort((a, b) => a.line - b.line || a.column - b.column);
}
