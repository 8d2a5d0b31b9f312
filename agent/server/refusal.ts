/** A request that the server turns down. The caller is sent the message, and the field at fault if there is one. */
export class Refusal extends Error {
  override readonly name = 'Refusal';

  constructor(
    readonly statusCode: number,
    message: string,
    readonly field?: string,
  ) {
    super(message);
  }
}

export const badField = (field: string, problem: string): Refusal => new Refusal(400, `${field}: ${problem}`, field);

export const REFUSAL_SCHEMA = {
  description: 'The request was turned down, or failed',
  type: 'object',
  required: ['statusCode', 'error', 'message'],
  properties: {
    statusCode: { type: 'integer' },
    error: { type: 'string', description: "The status's name" },
    message: { type: 'string' },
    field: { type: 'string', description: 'With 400: the parameter or key at fault' },
  },
};
