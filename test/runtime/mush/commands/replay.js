import { readdirSync, readFileSync } from 'node:fs';
import { basename } from 'node:path';
import { Table } from './table.js';
import { outputOf, parseTranscript, printPart } from './transcript.js';

// The zone that the transcripts were recorded in.
process.env.TZ = 'UTC';

/** Plays a transcript, with one assertion for each part. */
export function replayTranscript(t, url, given) {
  // Idle times and ages then read as they were recorded, however long the playing takes.
  const { now } = Date;
  const moment = now();
  Date.now = () => moment;
  try {
    const table = given ?? new Table();
    for (const part of parseTranscript(readFileSync(url, 'latin1'))) replayPart(t, table, part, basename(url.pathname));
  } finally {
    Date.now = now;
  }
}

function replayPart(t, table, part, file) {
  const steps = part.steps.map(({ speaker, command }) => {
    table.type(command, speaker);
    return { speaker, command, output: outputOf(speaker, table.received) };
  });
  t.equal(printPart({ ...part, steps }), printPart(part), `${file}: ${part.title}`);
}

/** Plays each transcript of a folder in a fresh game. */
export function replayTranscripts(t, folder) {
  for (const file of readdirSync(folder)) replayTranscript(t, new URL(file, folder));
}
