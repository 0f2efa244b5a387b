import { assembleRank } from '../src/solver/run/assemble.ts';
import { serveProcess } from '../src/transports/cluster/serve.ts';

void serveProcess(assembleRank);
