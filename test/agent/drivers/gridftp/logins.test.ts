import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { userInfo } from 'node:os';
import { join } from 'node:path';
import { execa } from 'execa';
import { expect, it, onTestFinished } from 'vitest';
import { xfertune } from '../../../../bench/support/command.js';
import { startDaemon } from '../../../../bench/support/daemon.js';
import { filesOf, snapshot } from '../../../../bench/support/dataset.js';
import { IS_ROOT } from '../../../../bench/support/servers.js';
import { GRIDFTP, gridFtpServer, workspace } from '../../../support/copying.js';
import { describeWith, findProgram } from '../../../support/requirements.js';

const TREE = { ...filesOf(4, 10_000, 'sub/'), 'odd name': 5, 'empty/': 0 };
const ACCOUNT = IS_ROOT ? 'nobody' : userInfo().username;

/** An authority, a host certificate for localhost, and a user with a proxy, as a grid site would have them. */
async function gridSecurity(root, name = 'grid') {
  const cwd = join(root, name);
  const at = (file) => join(cwd, file);
  const openssl = async (...args) => (await execa('openssl', args, { cwd })).stdout;
  const issue = (who, subject, ...rest) =>
    openssl(
      'req',
      '-x509',
      '-newkey',
      'rsa:2048',
      '-nodes',
      '-days',
      '2',
      '-subj',
      subject,
      '-keyout',
      `${who}.key`,
      '-out',
      `${who}.pem`,
      ...rest,
    );
  const signed = ['-CA', 'ca.pem', '-CAkey', 'ca.key', '-addext', 'basicConstraints=CA:FALSE'];
  mkdirSync(at('trusted'), { recursive: true });
  await issue('ca', `/O=Test/CN=${name}`);
  await issue('host', '/O=Test/CN=host\\/localhost', ...signed);
  await issue('user', '/O=Test/CN=User', ...signed);
  const hash = await openssl('x509', '-in', 'ca.pem', '-noout', '-hash');
  writeFileSync(at(`trusted/${hash}.0`), readFileSync(at('ca.pem')));
  const policy = `access_id_CA X509 '/O=Test/CN=${name}'\npos_rights globus CA:sign\ncond_subjects globus '"/O=Test/*"'\n`;
  writeFileSync(at(`trusted/${hash}.signing_policy`), policy);
  writeFileSync(at('gridmap'), `"/O=Test/CN=User" ${ACCOUNT}\n`);
  const trust = { X509_CERT_DIR: at('trusted') };
  await execa('grid-proxy-init', ['-cert', 'user.pem', '-key', 'user.key', '-out', 'proxy.pem'], { cwd, env: trust });
  const server = { ...trust, X509_USER_CERT: at('host.pem'), X509_USER_KEY: at('host.key'), GRIDMAP: at('gridmap') };
  return { trust, server, proxy: at('proxy.pem') };
}

describeWith([...GRIDFTP, 'grid-proxy-init', 'openssl'], 'gsiftp', () => {
  const SUBJECT = ['-s', '/O=Test/CN=host/localhost'];

  async function setUp() {
    const space = workspace(TREE);
    const grid = await gridSecurity(space.root);
    const { port } = await gridFtpServer([], grid.server);
    const [from, to] = [space.source, space.destination].map((folder) => `gsiftp://127.0.0.1:${port}${folder}/`);
    const run = (flags, env) =>
      xfertune(['copy', from, to, '--home', space.home, '--verify', 'checksum', '--', ...flags], env);
    return { ...space, grid, run };
  }

  it('copies with a proxy from the environment, or from -cred', async () => {
    const { source, destination, grid, run } = await setUp();
    expect(await run(SUBJECT, { ...grid.trust, X509_USER_PROXY: grid.proxy })).toMatchObject({ exitCode: 0 });
    expect(snapshot(destination)).toEqual(snapshot(source));
    expect(await run([...SUBJECT, '-cred', grid.proxy], grid.trust)).toMatchObject({ exitCode: 0 });
  });

  it("fails when the server's certificate is for another name, or from an unknown authority", async () => {
    const { root, destination, grid, run } = await setUp();
    const env = { ...grid.trust, X509_USER_PROXY: grid.proxy };
    const stranger = await gridSecurity(root, 'other');
    expect(await run([], env)).toMatchObject({ exitCode: 1, stderr: expect.stringContaining('GSI failed') });
    expect(await run(['-s', '/O=Test/CN=else'], env)).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining('GSI failed'),
    });
    expect(await run(SUBJECT, { ...env, ...stranger.trust })).toMatchObject({
      exitCode: 1,
      stderr: expect.stringContaining('GSI failed'),
    });
    expect(await run([...SUBJECT, '-cred', stranger.proxy], env)).toMatchObject({ exitCode: 1 });
    expect(snapshot(destination)).toEqual({});
  });
});

describeWith([...GRIDFTP, 'sshd', 'ssh', 'ssh-keygen'], 'sshftp', () => {
  it('copies through a real ssh server', async () => {
    const { root, source, destination, home } = workspace(TREE);
    const key = join(root, 'key');
    await execa('ssh-keygen', ['-q', '-t', 'ed25519', '-N', '', '-f', key]);
    // Run by root, sshd insists on this folder.
    if (IS_ROOT) mkdirSync('/run/sshd', { recursive: true });
    const settings = [
      `HostKey=${key}`,
      `AuthorizedKeysFile=${key}.pub`,
      'StrictModes=no',
      'PidFile=none',
      'ListenAddress=127.0.0.1',
    ];
    const sshd = await startDaemon(findProgram('sshd'), (port) => [
      '-D',
      '-f',
      '/dev/null',
      '-p',
      `${port}`,
      ...settings.map((line) => `-o${line}`),
    ]);
    onTestFinished(sshd.stop);

    // The stock script puts this after the host, where ssh still takes options. That spares the user's own ~/.ssh.
    const options = `-F none -i ${key} -o StrictHostKeyChecking=no -o UserKnownHostsFile=/dev/null -o LogLevel=ERROR`;
    const server = `${findProgram('globus-gridftp-server')} -ssh -anonymous-user nobody -data-interface 127.0.0.1`;
    const env = { GLOBUS_REMOTE_SSHFTP: `${options} ${server}` };

    const [from, to] = [source, destination].map(
      (folder) => `sshftp://${userInfo().username}@127.0.0.1:${sshd.port}${folder}/`,
    );
    expect(await xfertune(['copy', from, to, '--home', home, '--max-cc', '2'], env)).toMatchObject({ exitCode: 0 });
    expect(snapshot(destination)).toEqual(snapshot(source));
  });
});

describeWith([...GRIDFTP, 'perl'], 'ftp with a password', () => {
  async function setUp(password) {
    const space = workspace(TREE);
    const { stdout: hash } = await execa('perl', ['-e', 'print crypt($ARGV[0], "xy")', 'op/en s@me']);
    const { uid, gid } = IS_ROOT ? { uid: 65534, gid: 65534 } : userInfo();
    writeFileSync(join(space.root, 'passwords'), `${ACCOUNT}:${hash}:${uid}:${gid}::/:/bin/sh\n`, { mode: 0o600 });
    const { port } = await gridFtpServer(['-password-file', join(space.root, 'passwords')]);
    const from = `ftp://${ACCOUNT}:${encodeURIComponent(password)}@127.0.0.1:${port}${space.source}/`;
    const result = await xfertune(['copy', from, `${space.destination}/`, '--home', space.home]);
    return { ...space, result };
  }

  it('copies with the right one', async () => {
    const { source, destination, result } = await setUp('op/en s@me');
    expect(result.exitCode).toBe(0);
    expect(snapshot(destination)).toEqual(snapshot(source));
  });

  it('fails with a wrong one, which it does not repeat', async () => {
    const { result } = await setUp('hunter2');
    expect(result).toMatchObject({ exitCode: 1, stderr: expect.stringContaining('Login incorrect') });
    expect(result.stdout + result.stderr).not.toContain('hunter2');
  });
});
