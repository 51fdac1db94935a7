import { closeSync, openSync } from 'node:fs';
import { devNull } from 'node:os';

/** Two for each of three pipes and for the one that reports a failure, and a few that Node may want itself. */
const FOR_A_PROCESS = 12;

/**
 * Throws the system's error unless there are descriptors enough to start a process. When Node runs out of them halfway,
 * it never closes the pipes that it has made, so that every attempt would deepen the shortage.
 */
export function requireRoomToSpawn(): void {
  const opened: number[] = [];
  try {
    while (opened.length < FOR_A_PROCESS) opened.push(openSync(devNull, 'r'));
  } finally {
    for (const descriptor of opened) closeSync(descriptor);
  }
}
