/** Import this once from an entry point, before any world runs. */

import { connectionBuiltins } from './connections.ts';
import { conversionBuiltins } from './conversions.ts';
import { encodingBuiltins } from './encodings.ts';
import { executionBuiltins } from './execution.ts';
import { inputBuiltins } from './input.ts';
import { listBuiltins } from './lists.ts';
import { mapBuiltins } from './maps.ts';
import { networkBuiltins } from './network.ts';
import { numberBuiltins } from './numbers.ts';
import { matchBuiltins } from './patterns/match.ts';
import { pcreBuiltins } from './patterns/pcre.ts';
import { randomBuiltins } from './random.ts';
import { register } from './registry.ts';
import { serverBuiltins } from './server.ts';
import { sortingBuiltins } from './sorting.ts';
import { stringBuiltins } from './strings.ts';
import { taskBuiltins } from './tasks.ts';
import { timeBuiltins } from './time.ts';

register(executionBuiltins);
register(taskBuiltins);
register(conversionBuiltins);
register(listBuiltins);
register(sortingBuiltins);
register(mapBuiltins);
register(stringBuiltins);
register(numberBuiltins);
register(randomBuiltins);
register(timeBuiltins);
register(encodingBuiltins);
register(matchBuiltins);
register(pcreBuiltins);
register(connectionBuiltins);
register(inputBuiltins);
register(networkBuiltins);
register(serverBuiltins);
