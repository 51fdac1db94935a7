/** Import this before any module of a compiled folder. */
import * as abi from '../../code/abi.ts';
import { RUNTIME_KEY } from './manifest.ts';

(globalThis as Record<symbol, unknown>)[Symbol.for(RUNTIME_KEY)] = abi;
