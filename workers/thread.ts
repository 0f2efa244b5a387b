import { assembleRank } from '../src/solver/run/assemble.ts';
import { threadTask } from '../src/transports/threads/serve.ts';

export default threadTask(assembleRank);
