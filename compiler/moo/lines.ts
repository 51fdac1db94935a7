import type { ExceptArm, IfArm, Program, Statement } from './ast.ts';

/**
 * The line that tracebacks give for each statement and arm. ToastStunt keeps no source text, so it counts the lines
 * of the canonical listing. A fork's body that was saved on its own starts at `firstLine`.
 */
export function numberLines(program: Program, firstLine = 1): Map<Statement | IfArm | ExceptArm, number> {
  const lines = new Map<Statement | IfArm | ExceptArm, number>();
  let line = firstLine;

  /** A heading line, and the statements under it. */
  function clause(body: Statement[]): void {
    line++;
    for (const node of body) statement(node);
  }

  function arms(list: IfArm[] | ExceptArm[]): void {
    for (const arm of list) {
      lines.set(arm, line);
      clause(arm.body);
    }
  }

  function statement(node: Statement): void {
    lines.set(node, line);
    if (node.kind === 'if') {
      arms(node.arms);
      if (node.otherwise.length > 0) clause(node.otherwise);
    } else if ('body' in node) {
      clause(node.body);
      if (node.kind === 'tryExcept') arms(node.arms);
      if (node.kind === 'tryFinally') clause(node.cleanup);
    }
    line++;
  }

  for (const node of program.body) statement(node);
  return lines;
}
