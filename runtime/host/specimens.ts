/**
 * V8 forgets the layout of a class when a full collection finds no instance of it, and drops all the optimised code
 * that mentions it. Between two commands there is no frame, task or error, so a server would lose its speed at every
 * such collection. One instance of each, kept for good, prevents that.
 */
const specimens: object[] = [];

export function keepSpecimens(...instances: object[]): void {
  specimens.push(...instances);
}
