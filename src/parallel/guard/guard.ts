/**
 * Stands between a rank and a scheme that a user wrote. The scheme never touches the search or the protocol's data,
 * and each of its calls is checked. So whatever it does through its host, the answer stays true; and its first fault
 * ends the run, with a message that names the rank, the method and the line.
 */
import { InputError } from '../../model/input-error.ts';
import type { Choice } from '../../search/search.ts';
import type { Host, Scheme } from '../scheme.ts';
import { describeThrown, Misuse, placeOf, show } from './faults.ts';
import { Customs, noteOf } from './letters.ts';

const CHOICES: readonly unknown[] = ['best', 'alternate', 'worst'] satisfies Choice[];
/** These answer a question. The rank may ask at any moment, so they must change nothing. */
const QUESTIONS: readonly string[] = ['quota()', 'route()'];
/** Far beyond any honest need, and reached within seconds by a loop that does not end. */
const LIMITS = { usesOfHostInOneCall: 2e7, messagesInOneCall: 1e6, messagesToSelfInARow: 1e5 };

export function guarded(name: string, factory: (host: Host) => unknown, host: Host): Scheme {
  return new Guard(name, host).wrap(factory);
}

class Guard {
  private readonly customs: Customs = new Customs();
  /** The scheme's method that is running. */
  private method: string | undefined;
  private uses: number = 0;
  private messages: number = 0;
  private messagesToSelf: number = 0;
  /** Kept, so that a scheme cannot catch it and go on. */
  private misuse: Misuse | undefined;

  constructor(
    private readonly name: string,
    private readonly host: Host,
  ) {}

  wrap(factory: (host: Host) => unknown): Scheme {
    const scheme = this.call('its default export', () => checkedScheme(factory(this.safeHost())));
    const { quota, worked, route } = scheme;
    return {
      receive: (message) => {
        if (message.from !== this.host.rank) this.messagesToSelf = 0;
        this.call(`receive(${message.tag})`, () => scheme.receive(this.customs.inbound(message)));
      },
      act: () => this.call('act()', () => scheme.act()),
      worked: (count) => {
        this.messagesToSelf = 0;
        if (worked) this.call('worked()', () => worked.call(scheme, count));
      },
      quota: quota && (() => this.call('quota()', () => checkedQuota(quota.call(scheme)))),
      route: route && ((source) => this.call('route()', () => this.checkedRoute(route.call(scheme, source)))),
    };
  }

  private call<Result>(method: string, body: () => Result): Result {
    this.method = method;
    this.uses = this.messages = 0;
    try {
      const result = refusePromise(body());
      if (this.misuse) throw this.misuse;
      return result;
    } catch (thrown) {
      const cause = this.misuse ?? thrown;
      const what = cause instanceof Misuse ? cause.message + placeOf(cause) : `threw ${describeThrown(cause)}`;
      throw new InputError(`the scheme ${this.name} failed on rank ${this.host.rank}, in ${method}: it ${what}`, {
        cause,
      });
    } finally {
      this.method = undefined;
    }
  }

  private safeHost(): Host {
    const { host, customs } = this;
    const counted = <Value>(value: Value): Value => {
      if (this.method && ++this.uses > LIMITS.usesOfHostInOneCall) this.refuse(new Misuse('is in an endless loop'));
      return value;
    };
    return Object.freeze({
      rank: host.rank,
      rankCount: host.rankCount,
      list: Object.freeze({
        get length(): number {
          return counted(host.list.length);
        },
        get incumbent(): Float64Array {
          return counted(customs.viewOf(host.list.incumbent));
        },
        nextLowerBound: () => counted(host.list.nextLowerBound()),
      }),
      isMemoryShort: () => counted(host.isMemoryShort()),
      randomOtherRank: () => counted(host.randomOtherRank()),
      give: (to, count, choice, note) => this.perform('give', () => this.give(to, count, choice, note)),
      send: (to, letter) => this.perform('send', () => this.send(to, letter)),
      actAgain: () => this.perform('actAgain', () => host.actAgain()),
    } satisfies Host);
  }

  private perform(action: string, body: () => void): void {
    const { method } = this;
    if (method === undefined) {
      // From a timer, nobody would catch an error. It is raised at the scheme's next turn.
      this.misuse ??= new Misuse(`called host.${action} after its method had returned; a scheme has no timers`);
      return;
    }
    try {
      if (QUESTIONS.includes(method)) throw new Misuse(`called host.${action}, but may only answer there`);
      if (++this.messages > LIMITS.messagesInOneCall) throw new Misuse(`calls host.${action} in an endless loop`);
      body();
    } catch (thrown) {
      if (thrown instanceof Misuse) this.refuse(thrown);
      throw thrown;
    }
  }

  private refuse(misuse: Misuse): never {
    this.misuse ??= misuse;
    throw misuse;
  }

  private give(to: unknown, count: unknown, choice: unknown = 'best', note: unknown = undefined): void {
    const { host } = this;
    const checkedNote = noteOf(note);
    const receiver = this.checkedRank(to, 'gave boxes to');
    if (receiver === host.rank) throw new Misuse('gave boxes to its own rank');
    if (!isCount(count) || count === 0) throw new Misuse(`gave ${show(count)} boxes; give a whole number, 1 or more`);
    if (!CHOICES.includes(choice)) throw new Misuse(`chose the boxes ${show(choice)}; choose ${CHOICES.join(', ')}`);
    if (host.list.length === 0) throw new Misuse('gave boxes from an empty list; look at host.list.length first');
    host.give(receiver, Math.min(count, host.list.length), choice as Choice, checkedNote);
  }

  private send(to: unknown, letter: unknown): void {
    const { host } = this;
    const receiver = this.checkedRank(to, 'sent a message to');
    if (receiver === host.rank && ++this.messagesToSelf > LIMITS.messagesToSelfInARow) {
      throw new Misuse('sends messages to its own rank without end, and each makes it act again');
    }
    host.send(receiver, this.customs.outbound(letter, host.list.incumbent));
  }

  private checkedRoute(ranks: unknown): number[] {
    if (!Array.isArray(ranks)) throw new Misuse(`returned ${show(ranks)}, not an array of ranks`);
    return Array.from(ranks, (rank) => this.checkedRank(rank, 'routed a bound to'));
  }

  private checkedRank(rank: unknown, deed: string): number {
    const { rankCount } = this.host;
    if (isCount(rank) && rank < rankCount) return rank + 0;
    throw new Misuse(`${deed} ${show(rank)}, but the ranks are 0 to ${rankCount - 1}`);
  }
}

function isCount(value: unknown): value is number {
  return typeof value === 'number' && value >= 0 && Math.floor(value) === value;
}

function checkedQuota(quota: unknown): number {
  if (isCount(quota)) return quota;
  throw new Misuse(`returned ${show(quota)}; a quota is a whole number, 0 or more, or Infinity`);
}

function checkedScheme(made: unknown): Scheme {
  if (typeof refusePromise(made) !== 'object' || made === null) {
    throw new Misuse(`returned ${show(made)}, not an object with the methods receive and act`);
  }
  const members = made as Record<string, unknown>;
  for (const method of ['receive', 'act', 'quota', 'worked', 'route']) {
    const isOptional = method !== 'receive' && method !== 'act';
    if (typeof members[method] === 'function' || (isOptional && members[method] === undefined)) continue;
    throw new Misuse(`returned a scheme whose ${method} is ${show(members[method])}, not a function`);
  }
  return made as Scheme;
}

function refusePromise<Result>(result: Result): Result {
  if (!(result instanceof Promise)) return result;
  // Its rejection would end the process before our message is shown.
  result.catch(() => undefined);
  throw new Misuse('returned a promise, but a scheme cannot be async');
}
