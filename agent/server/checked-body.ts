import type { z } from 'zod';
import { InputError } from '../../logs/input-error.js';
import { badField } from './refusal.js';

/** For a route that checks its own body. Fastify's check would turn a null into 0, and "1" into 1. */
export const UNCHECKED = { validatorCompiler: () => () => true };

export function checkedBody<T>(schema: z.ZodType<T>, body: unknown): T {
  const { data, error } = schema.safeParse(body);
  if (!error) return data;
  throw badField(error.issues[0]?.path.join('.') || 'body', error.issues[0]?.message.slice(0, 200) ?? 'is not valid');
}

/** Turns the library's refusal into the server's. */
export function checkedField<T>(field: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? badField(field, error.message) : error;
  }
}
