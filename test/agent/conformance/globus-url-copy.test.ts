import { GRIDFTP, gridFtpServer, slowWayTo } from '../../support/copying.js';
import { describeWith } from '../../support/requirements.js';
import { conforms, reachLocally } from './suite.js';

async function urlOf(folder, end, slow) {
  if (end === 'disk') return `file://${folder}/`;
  const { port } = await gridFtpServer();
  return `ftp://127.0.0.1:${slow ? await slowWayTo(port, { rttMs: 20 }) : port}${folder}/`;
}

for (const [sourceEnd, destinationEnd] of [
  ['server', 'server'],
  ['server', 'disk'],
  ['disk', 'server'],
]) {
  describeWith(GRIDFTP, `globus-url-copy, from ${sourceEnd} to ${destinationEnd}`, () => {
    const reach = async ({ source, destination }, slow) => ({
      from: await urlOf(source, sourceEnd, slow),
      to: await urlOf(destination, destinationEnd, slow),
    });
    conforms('globus-url-copy', reach, { asciiOnly: true });
  });
}

describeWith(['globus-url-copy'], 'globus-url-copy, between local paths', () => {
  conforms('globus-url-copy', reachLocally, { isLocal: true });
});
