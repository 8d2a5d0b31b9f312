import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readToolFlags } from '../../../../agent/drivers/http/tool-flags.js';
import { folderOf } from './harness.js';

it('turns headers, a user and a token file into request headers', async () => {
  const { headers } = await readToolFlags(['-H', 'X-A: 1', '--header=x-a:2', '-ume:a:b']);
  expect(headers).toEqual({ 'x-a': '1, 2', authorization: `Basic ${btoa('me:a:b')}` });
  const token = join(folderOf({ token: 'abc\n' }), 'token');
  expect((await readToolFlags(['--bearer-token-file', token])).headers).toEqual({ authorization: 'Bearer abc' });
});

it.each([
  [['secret']],
  [['--password=secret']],
  [['-H']],
  [['-H', 'secret']],
  [['-H', 'X-A: secret\r\nX-B: 1']],
  [['-H', 'Range: secret']],
  [['-u', 'secret']],
  [['-u', 'me:secret', '-H', 'Authorization: secret']],
  [['--bearer-token-file', 'secret']],
  [['--cacert', '/dev/null']],
])('refuses %j without repeating it', async (flags) => {
  await expect(readToolFlags(flags)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.not.stringContaining('secret'),
  });
});
