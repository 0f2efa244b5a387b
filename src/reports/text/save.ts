import { InputError } from '../../model/input-error.ts';
import { replaceFile } from '../../solver/replace-file.ts';
import { cannotWrite } from '../../solver/writable.ts';

/** Writes the whole text or nothing. */
export async function saveText(path: string, text: string): Promise<void> {
  await replaceFile(path, (file) => file.writeFile(text)).catch((error: unknown) => {
    throw new InputError(cannotWrite(path, error), { cause: error });
  });
}
