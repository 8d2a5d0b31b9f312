import { InputError } from '../../../logs/input-error.js';

const PACKAGES = ['core', 'layers', 'backend-wasm'].map((part) => `@tensorflow/tfjs-${part}@4`);

export interface TensorFlow {
  core: typeof import('@tensorflow/tfjs-core');
  layers: typeof import('@tensorflow/tfjs-layers');
}

export class NoTensorFlow extends InputError {}

/** TensorFlow.js is an optional peer, and is loaded only to train. */
export async function loadTensorFlow(): Promise<TensorFlow> {
  try {
    const core = await import('@tensorflow/tfjs-core');
    // Silences its advice to install a native backend.
    core.env().set('PROD', true);
    const [layers] = await Promise.all([import('@tensorflow/tfjs-layers'), import('@tensorflow/tfjs-backend-wasm')]);
    await core.setBackend('wasm');
    return { core, layers };
  } catch (error) {
    if (!/MODULE_NOT_FOUND$/.test(Object(error).code)) throw error;
    throw new NoTensorFlow(
      `Training the networks needs TensorFlow.js. Install it beside xfertune (with -g if that is global): npm install ${PACKAGES.join(' ')}`,
    );
  }
}
