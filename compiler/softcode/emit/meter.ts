import type * as js from 'estree';
import * as b from '../../emit/builders.ts';
import { EVALUATION, FRAME, type Unit } from './unit.ts';

/**
 * Emits the invocation limit. PennMUSH tests it before a call's arguments and counts the call after them.
 * A test that nothing was counted before cannot fail, and a count can be made at the last test before it,
 * so `add(mul(%0,2),1)` takes 2 from the evaluation's allowance, once.
 */
export class Meter {
  /** The count of the last test, while later calls are certain to follow it with no softcode run in between. */
  private pending: { type: 'Literal'; value: number } | undefined = undefined;
  private justTested = false;

  constructor(private readonly unit: Unit) {}

  /** Wraps the call that `build` emits in a test, if it needs one. */
  test(build: () => js.Expression): js.Expression {
    const count = this.justTested ? undefined : { type: 'Literal' as const, value: 0 };
    this.pending = count ?? this.pending;
    this.justTested = true;
    const call = build();
    this.justTested = false;
    if (!count) return call;
    const isSpent = b.binary('<=', b.assign(b.member(EVALUATION, 'allowance'), count, '-='), b.literal(0));
    const isRefused = b.logical('&&', isSpent, this.unit.runtime('refuses', FRAME, count));
    return b.conditional(isRefused, this.unit.runtime('refusal', FRAME), call);
  }

  /** Counts a call whose arguments have just been emitted; may wrap the last of them. */
  count(args: js.Expression[]): void {
    this.justTested = false;
    if (this.pending) this.pending.value++;
    else args.push(this.unit.runtime('counted', FRAME, args.pop() as js.Expression));
  }

  /** Marks a point where control branches or joins, or other softcode runs. */
  forget(): void {
    this.pending = undefined;
    this.justTested = false;
  }

  /** Emits code that may run any number of times. */
  branch<T>(build: () => T): T {
    this.forget();
    const code = build();
    this.forget();
    return code;
  }

  /** Like `branch`, for a call that was just tested and is made only if the caller has permission. */
  permitted(build: () => js.Expression): js.Expression {
    return this.branch(() => this.test(build));
  }
}
