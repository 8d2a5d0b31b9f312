import { expect, it } from 'vitest';
import { failureOf } from '../../../../agent/drivers/rclone/failures.js';

it.each([
  ['object not found', 'missing'],
  ['Open failed: file does not exist', 'missing'],
  ['failed to open source object: Open failed: HTTP Error: 403 Forbidden', 'permanent'],
  ['stat /a/b: too many levels of symbolic links', 'permanent'],
  ['read metadata failed: 401 Unauthorized', 'fatal'],
  ["NewFs: couldn't connect SSH: ssh: handshake failed: ssh: unable to authenticate", 'fatal'],
  ['write /data/x: no space left on device', 'fatal'],
  ["couldn't connect SSH: ssh: handshake failed: EOF", 'refused'],
  ['HTTP Error: 429 Too Many Requests', 'refused'],
  ["can't copy - source file is being updated (size changed from 1 to 2)", 'changed'],
  ['Get "http://host/401/forbidden": dial tcp 10.0.0.1:503: connect: connection refused', 'transient'],
  ['unexpected EOF', 'transient'],
])('sorts "%s" as %s', (message, kind) => expect(failureOf(message).kind).toBe(kind));

it('does not take the name of a file for the error', () => {
  const path = 'logs/401 unauthorized (old)';
  expect(failureOf(`open /${path}: permission denied`, [path]).kind).toBe('permanent');
});

it("leaves out a server's error page", () => {
  expect(failureOf('<html>\n<body>Sorry</body>\n</html>: 403 Forbidden').message).toBe('403 Forbidden');
});
