/** Logs and the protocol trace, both written by pino. Most runs write neither, so it is loaded at the first line. */
import { appendFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type { Logger, LoggerOptions } from 'pino';
import { describeMessage } from '../../parallel/messages.ts';
import type { Communicator } from '../../transports/transport.ts';
import { LOG_LEVELS } from '../options/logs.ts';

export type LogLevel = (typeof LOG_LEVELS)[number];
export type Log = (level: Exclude<LogLevel, 'silent'>, message: string, fields?: object) => void;

export function createLog(threshold: LogLevel): Log {
  let logger: Logger | undefined;
  return (level, message, fields = {}) => {
    if (LOG_LEVELS.indexOf(level) > LOG_LEVELS.indexOf(threshold)) return;
    logger ??= createLogger({ level: threshold, base: { name: 'infimum' } }, writeAside);
    logger[level](fields, message);
  };
}

/** The communicator's `send`, with a line added to a file for each message. */
export function traced(communicator: Communicator, path: string): Communicator['send'] {
  // All ranks append to one file. A whole line in one write is never torn, and no file stays open in a warm thread.
  const logger = createLogger({ level: 'trace', base: null, timestamp: false }, (line) => {
    try {
      appendFileSync(path, line);
    } catch (error) {
      logger.level = 'silent';
      createLog('warn')('warn', `the trace ends here: ${(error as Error).message}`, { rank: communicator.id });
    }
  });
  return (to, message) => {
    logger.trace({ seconds: communicator.now(), to, ...spellInfinities(describeMessage(message)) });
    communicator.send(to, message);
  };
}

/** A failed write is then emitted as an error, which would end the caller's process if nobody listened. */
function writeAside(line: string): void {
  process.stderr.write(line, (error) => error && process.stderr.once('error', () => undefined));
}

function createLogger(options: LoggerOptions, write: (line: string) => void): Logger {
  const pino: typeof import('pino') = createRequire(import.meta.url)('pino');
  return pino({ ...options, formatters: { level: (level) => ({ level }) } }, { write });
}

/** JSON would turn them into null. */
function spellInfinities(fields: Record<string, unknown>): Record<string, unknown> {
  const spell = (value: unknown): unknown => (value === Infinity || value === -Infinity ? String(value) : value);
  return Object.fromEntries(Object.entries(fields).map(([key, value]) => [key, spell(value)]));
}
