import { writeFileAtomically } from '../../logs/atomic-file.js';
import { InputError } from '../../logs/input-error.js';
import { causeOf, isSystemError } from '../../logs/system-error.js';

export async function writeChart(file: string, svg: string): Promise<void> {
  await writeFileAtomically(file, svg).catch((error) => {
    throw isSystemError(error) ? new InputError(`--chart: cannot write ${file}: ${causeOf(error)}`) : error;
  });
}
