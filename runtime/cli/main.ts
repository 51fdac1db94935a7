#!/usr/bin/env node
/** The `stampede` command. */
import './early-signals.ts';
import { program } from './program.ts';
import { runCommand } from './run.ts';

await runCommand(program);
