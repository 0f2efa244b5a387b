import type { Ledger } from './ledger.core.ts';
import type { Counters, DeviceCounters } from './search.ts';

/** Counters that always show what the core's ledger holds. A copy of them is plain data. */
export function liveCounters(ledger: Ledger): Counters {
  return {
    get boxes(): number {
      return ledger.boxes;
    },
    get f(): number {
      return ledger.f;
    },
    get gradient(): number {
      return ledger.gradient;
    },
    get hessian(): number {
      return ledger.hessian;
    },
    get contractions(): number {
      return ledger.contractions;
    },
    get effort(): number {
      return ledger.effort;
    },
    get devices(): Record<string, DeviceCounters> {
      const devices: Record<string, DeviceCounters> = {};
      for (let k = 0; k < ledger.recordCount; k++) {
        const { name, calls, discarded, narrowed, evaluations } = ledger.recordAt(k);
        devices[name] = { calls, discarded, narrowed, evaluations };
      }
      return devices;
    },
  };
}
