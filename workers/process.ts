import { isBuiltIn } from '../src/parallel/scheme-spec.ts';
import { assembleRank } from '../src/solver/run/assemble.ts';
import { serveProcess } from '../src/transports/cluster/serve.ts';

void serveProcess(assembleRank, ({ source, scheme }) => source.format === 'module' || !isBuiltIn(scheme.name));
