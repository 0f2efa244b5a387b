import { createReadStream, readFileSync, statSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { InputError } from '../model/input-error.ts';
import { checkFileSize, MAX_FILE_BYTES } from './common/limits.ts';
import { decodeText } from './text/decode.ts';
import { quoted } from './text/source-text.ts';

const NL_OPENING = /^g\d+ +\d/;
const BINARY_NL_OPENING = /^b\d+ +\d/;
const OPENING_BYTES = 32;
const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file',
  EISDIR: 'a folder, not a file',
  EACCES: 'no permission to read it',
};

/** A problem's file, not yet parsed. */
export type FileSource =
  | { readonly format: 'minibex' | 'nl'; readonly name: string; readonly text: string; readonly columns?: string }
  | { readonly format: 'module'; readonly name: string; readonly url: string };

export function whyUnreadable({ code = '', message }: NodeJS.ErrnoException): string {
  return REASONS[code] ?? message;
}

/** What messages call a path. */
export function displayName(path: string): string {
  return path === '-' ? 'standard input' : path;
}

/** The text of a file, or of standard input for `-`, in whatever encoding it was saved. */
export async function readText(path: string): Promise<string> {
  return decodeText(await readBytes(path));
}

export async function readBytes(path: string, maxBytes: number = MAX_FILE_BYTES): Promise<Uint8Array> {
  const name = displayName(path);
  try {
    const status = path === '-' ? undefined : statSync(path);
    if (!status?.isFile()) return await drain(status ? createReadStream(path) : process.stdin, name, maxBytes);
    checkFileSize(status.size, name, maxBytes);
    return readFileSync(path);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code && path.includes('\n'))
      throw new InputError(`expected the path of a file, not its content: ${quoted(path)}`);
    throw code ? new InputError(`${name}: ${whyUnreadable(error as NodeJS.ErrnoException)}`) : error;
  }
}

/** A JavaScript module or an .nl file if it looks like one, and otherwise Minibex. */
export async function readSource(path: string): Promise<FileSource> {
  const name = displayName(path);
  const bytes = await readBytes(path);
  if (/\.[cm]?js$/i.test(path)) return { format: 'module', name, url: pathToFileURL(path).href };
  const isBinary = BINARY_NL_OPENING.test(String.fromCharCode(...bytes.subarray(0, OPENING_BYTES)));
  const text = isBinary ? (await import('./nl/binary.ts')).nlTextOf(bytes, name) : decodeText(bytes);
  if (!/\.nl$/i.test(path)) return { format: NL_OPENING.test(text) ? 'nl' : 'minibex', name, text };
  const beside = path.replace(/nl$/i, 'col');
  const hasNames = statSync(beside, { throwIfNoEntry: false })?.isFile();
  return { format: 'nl', name, text, ...(hasNames && { columns: await readText(beside) }) };
}

/** A pipe has no size to check beforehand, and may never end. */
async function drain(stream: AsyncIterable<Uint8Array>, name: string, maxBytes: number): Promise<Uint8Array> {
  const chunks: Uint8Array[] = [];
  let bytes = 0;
  for await (const chunk of stream) {
    bytes += chunk.length;
    checkFileSize(bytes, name, maxBytes);
    chunks.push(chunk);
  }
  return Buffer.concat(chunks);
}
